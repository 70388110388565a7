/** The pane beside the settings, with its tabs for the preview and the trial. */
import './PreviewPane.css';
import { type KeyboardEvent, lazy, type ReactNode, Suspense } from 'react';
import { ErrorBoundary } from 'react-error-boundary';
import { Later } from '../Later';
import { CodeConsent } from '../sequences/CodeConsent';
import { useChecked } from '../state/design';
import { useDownload } from '../state/download';
import { isShowing, retryPreview, usePreview } from '../state/preview';
import { useMayRun } from '../state/trust';
import { showTab, TABS, useView } from '../state/view';
import { Failure } from './Charts';
import { PreviewContent } from './PreviewContent';
import { Welcome } from './Welcome';

const Downloaded = lazy(() => import('./Downloaded'));
const TrialView = lazy(() => import('../trial/TrialView'));

const STEPS_OF_KEYS: Record<string, number> = { ArrowLeft: -1, ArrowRight: 1 };

function Tabs(): ReactNode {
  const shown = useView((view) => view.tab);
  const move = ({ key }: KeyboardEvent): void => {
    if (!(key in STEPS_OF_KEYS)) return;
    const next = TABS[(TABS.indexOf(shown) + STEPS_OF_KEYS[key] + TABS.length) % TABS.length];
    showTab(next);
    document.getElementById(`tab-${next}`)?.focus();
  };
  return (
    <div className="tabs" role="tablist" aria-label="View">
      {TABS.map((tab) => (
        <button
          key={tab}
          type="button"
          role="tab"
          id={`tab-${tab}`}
          aria-selected={tab === shown}
          tabIndex={tab === shown ? 0 : -1}
          onClick={() => showTab(tab)}
          onKeyDown={move}
        >
          {tab}
        </button>
      ))}
    </div>
  );
}

export function PreviewPane(): ReactNode {
  const tab = useView((view) => view.tab);
  const { design } = useChecked();
  const mayRun = useMayRun(design);
  const isCurrent = usePreview((state) => isShowing(design, state));
  const failure = usePreview((state) => state.failure);
  const finished = useDownload((state) => state.finished);
  return (
    <main id="preview" tabIndex={-1} className="preview" aria-label={tab} aria-busy={!isCurrent && mayRun && !failure}>
      <Welcome />
      <Later>{finished && <Downloaded {...finished} />}</Later>
      <Tabs />
      {design?.kind === 'sequences' && !mayRun && <CodeConsent code={design.code} />}
      {failure && (
        <div className="preview-failure">
          <Failure error={failure} resetErrorBoundary={retryPreview} />
        </div>
      )}
      <div role="tabpanel" aria-labelledby={`tab-${tab}`}>
        <ErrorBoundary key={tab} FallbackComponent={Failure}>
          <Suspense>{tab === 'Trial' ? <TrialView /> : <PreviewContent />}</Suspense>
        </ErrorBoundary>
      </div>
    </main>
  );
}
