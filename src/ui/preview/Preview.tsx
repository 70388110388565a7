import { lazy, memo, type ReactNode, Suspense, useMemo } from 'react';
import { comparedSections } from '../../engine/analysis/comparison';
import type { Design } from '../../engine/design/design';
import { isSweep } from '../../engine/design/sweep';
import { Neighbourhood } from '../facts/Neighbourhood';
import { SentenceSamples } from '../facts/SentenceSamples';
import { RowSamples } from '../sequences/RowSamples';
import { useChecked } from '../state/design';
import { usePinned } from '../state/pinned';
import { usePreview } from '../state/preview';
import { Charts } from './Charts';
import { Checks } from './Checks';
import { Headline } from './Headline';
import { useStale } from './stale';

const Comparison = lazy(() => import('./Comparison'));
const SweepView = lazy(() => import('./SweepView'));

const Samples = memo(function Samples({ design }: { design: Design }): ReactNode {
  if (design.kind === 'sequences') return <RowSamples design={design} />;
  return (
    <div className="sample-cards">
      <SentenceSamples design={design} />
      <Neighbourhood design={design} />
    </div>
  );
});

export function Preview(): ReactNode {
  const { design } = useChecked();
  const shown = usePreview((state) => state.shown);
  const pinned = usePinned((state) => state.pinned);
  const sections = useMemo(() => {
    const own = shown?.preview.sections ?? [];
    return pinned && pinned.design.kind === shown?.design.kind ? comparedSections(own, pinned.preview.sections) : own;
  }, [shown, pinned]);
  const current = shown !== undefined && shown.design === design;
  const isStale = useStale(current);
  return (
    <>
      {!shown && !design && <p className="card preview-note">Correct the marked settings to see a preview.</p>}
      {shown && (
        <div className={isStale ? 'preview-content stale' : 'preview-content'}>
          <Headline figures={shown.preview.figures} size={shown.size} />
          <Suspense>{pinned && <Comparison pinned={pinned} now={shown} />}</Suspense>
          {isSweep(shown.design) && (
            <Suspense>
              <SweepView design={shown.design} />
            </Suspense>
          )}
          {shown.preview.checks && <Checks {...shown.preview.checks} />}
          <Samples design={shown.design} />
          <Charts design={shown.design} sections={sections} />
        </div>
      )}
    </>
  );
}
