/** Loads the preview's charts lazily, and shows a failure in their place if they cannot be drawn. */
import { lazy, type ReactNode, Suspense } from 'react';
import { ErrorBoundary, type FallbackProps } from 'react-error-boundary';
import { withLabels } from '../../engine/design/labels';
import { messageOf } from '../../engine/settings/message-text';
import type { ChartSectionsProps } from './ChartSections';

// The charting library is most of the page's script, and the numbers and samples need not wait for it.
const ChartSections = lazy(() => import('./ChartSections'));

export function Failure({ error, resetErrorBoundary }: FallbackProps): ReactNode {
  return (
    <p className="card preview-note problem" role="alert">
      The preview failed: {withLabels(messageOf(error).replace(/^code: /, ''))}
      <button type="button" className="button" onClick={resetErrorBoundary}>
        Try again
      </button>
    </p>
  );
}

export function Charts(props: ChartSectionsProps): ReactNode {
  return (
    <ErrorBoundary FallbackComponent={Failure} resetKeys={[props.sections]}>
      <Suspense fallback={<div className="charts-to-come" />}>
        <ChartSections {...props} />
      </Suspense>
    </ErrorBoundary>
  );
}
