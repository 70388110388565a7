import './preview.css';
import { lazy, type ReactNode, Suspense, useDeferredValue } from 'react';
import { ErrorBoundary, type FallbackProps } from 'react-error-boundary';
import { messageOf } from '../../engine/settings/problem';
import { Neighbourhood } from '../facts/Neighbourhood';
import { SentenceSamples } from '../facts/SentenceSamples';
import { useChecked } from '../state/design';
import { refreshPreview, usePreview } from '../state/preview';
import { Headline } from './Headline';

// The charting library is most of the page's script, and the numbers and samples need not wait for it.
const ChartSections = lazy(() => import('./ChartSections'));

function Failure({ error, resetErrorBoundary }: FallbackProps): ReactNode {
  return (
    <p className="card preview-note problem" role="alert">
      The preview failed: {messageOf(error)}
      <button type="button" className="button" onClick={resetErrorBoundary}>
        Try again
      </button>
    </p>
  );
}

export function PreviewPane(): ReactNode {
  const { design } = useChecked();
  const shown = usePreview((state) => state.shown);
  const failure = usePreview((state) => state.failure);
  const charted = useDeferredValue(shown);
  const current = shown !== undefined && shown.design === design;
  return (
    <main className="preview" aria-label="Preview" aria-busy={!current && Boolean(design) && !failure}>
      {failure && <Failure error={failure} resetErrorBoundary={refreshPreview} />}
      {!shown && !design && <p className="card preview-note">Correct the marked settings to see a preview.</p>}
      {shown && (
        <div className={current ? 'preview-content' : 'preview-content stale'}>
          <Headline figures={shown.preview.figures} size={shown.size} />
          <div className="sample-cards">
            <SentenceSamples design={shown.design} />
            <Neighbourhood design={shown.design} />
          </div>
          <ErrorBoundary FallbackComponent={Failure} resetKeys={[charted]}>
            <Suspense>
              {charted && <ChartSections design={charted.design} sections={charted.preview.sections} />}
            </Suspense>
          </ErrorBoundary>
        </div>
      )}
    </main>
  );
}
