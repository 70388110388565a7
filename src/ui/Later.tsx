/** Wraps a part of the page whose script is loaded lazily. */
import { type ReactNode, Suspense } from 'react';
import { ErrorBoundary } from 'react-error-boundary';
import { messageOf } from '../engine/settings/message-text';
import { notify } from './state/notices';

function report(error: unknown): void {
  notify('error', 'A part of the page could not be shown', [
    messageOf(error),
    'Reload the page. Your design stays as it is.',
  ]);
}

/** A part whose script is fetched when it is first shown. If that fails, the rest of the page goes on. */
export function Later({ children, fallback }: { children: ReactNode; fallback?: ReactNode }): ReactNode {
  return (
    <ErrorBoundary fallback={null} onError={report}>
      <Suspense fallback={fallback}>{children}</Suspense>
    </ErrorBoundary>
  );
}
