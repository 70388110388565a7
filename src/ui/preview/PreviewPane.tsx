import './preview.css';
import type { ReactNode } from 'react';
import type { Design } from '../../engine/design/design';
import { Neighbourhood } from '../facts/Neighbourhood';
import { SentenceSamples } from '../facts/SentenceSamples';
import { CodeConsent } from '../sequences/CodeConsent';
import { RowSamples } from '../sequences/RowSamples';
import { useChecked } from '../state/design';
import { retryPreview, usePreview } from '../state/preview';
import { useMayRun } from '../state/trust';
import { Charts, Failure } from './Charts';
import { Checks } from './Checks';
import { Headline } from './Headline';

function Samples({ design }: { design: Design }): ReactNode {
  if (design.kind === 'sequences') return <RowSamples design={design} />;
  return (
    <div className="sample-cards">
      <SentenceSamples design={design} />
      <Neighbourhood design={design} />
    </div>
  );
}

export function PreviewPane(): ReactNode {
  const { design } = useChecked();
  const mayRun = useMayRun(design);
  const shown = usePreview((state) => state.shown);
  const failure = usePreview((state) => state.failure);

  const current = shown !== undefined && shown.design === design;
  return (
    <main className="preview" aria-label="Preview" aria-busy={!current && mayRun && !failure}>
      {design?.kind === 'sequences' && !mayRun && <CodeConsent code={design.code} />}
      {failure && <Failure error={failure} resetErrorBoundary={retryPreview} />}
      {!shown && !design && <p className="card preview-note">Correct the marked settings to see a preview.</p>}
      {shown && (
        <div className={current ? 'preview-content' : 'preview-content stale'}>
          <Headline figures={shown.preview.figures} size={shown.size} />
          {shown.preview.checks && <Checks {...shown.preview.checks} />}
          <Samples design={shown.design} />
          <Charts design={shown.design} sections={shown.preview.sections} />
        </div>
      )}
    </main>
  );
}
