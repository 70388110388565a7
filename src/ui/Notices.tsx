/** Shows notices of success and failure, the offer of a new release, and the progress of a download. */
import './Notices.css';
import { CircleAlert, CircleCheck, X } from 'lucide-react';
import type { ReactNode } from 'react';
import { describeProgress } from '../engine/bundle/writing/progress';
import { useDownload } from './state/download';
import { dismissNotice, type Notice, useNotice } from './state/notices';
import { dismissRelease, reloadIntoRelease, useRelease } from './state/offline';
import { DOWNLOAD_BUTTON_ID } from './topbar/DownloadButton';

const NEW_RELEASE: Notice = {
  severity: 'success',
  title: 'A new release is ready',
  lines: ['Reloading keeps your design, and ends any trial in this tab. Other tabs stay as they are.'],
  action: { label: 'Reload', run: () => void reloadIntoRelease() },
};

function DownloadProgress(): ReactNode {
  const running = useDownload((state) => state.running);
  if (!running) return null;
  const { name, progress, cancel } = running;
  // Cancel goes away with the download, and would take the focus with it.
  const cancelAndReturn = (): void => {
    cancel();
    document.getElementById(DOWNLOAD_BUTTON_ID)?.focus();
  };
  return (
    <div className="notice">
      <div className="notice-text">
        <strong>Writing {name}</strong>
        <progress aria-label="Download progress" value={progress.bytes} max={progress.totalBytes} />
        <p aria-live="off">{describeProgress(progress)}</p>
      </div>
      <button type="button" className="button" onClick={cancelAndReturn}>
        Cancel
      </button>
    </div>
  );
}

function Message({ notice, dismiss = dismissNotice }: { notice: Notice; dismiss?(): void }): ReactNode {
  return (
    <div className={`notice ${notice.severity}`}>
      {notice.severity === 'error' ? <CircleAlert /> : <CircleCheck />}
      <div className="notice-text">
        <strong>{notice.title}</strong>
        {notice.lines.map((line) => (
          <p key={line}>{line}</p>
        ))}
      </div>
      {notice.action && (
        <button type="button" className="button" onClick={notice.action.run}>
          {notice.action.label}
        </button>
      )}
      <button type="button" className="button quiet icon" aria-label="Dismiss" onClick={dismiss}>
        <X />
      </button>
    </div>
  );
}

/** Both live regions are always there: screen readers announce only what is added to one that exists. */
export function Notices(): ReactNode {
  const notice = useNotice((state) => state.notice);
  const hasNewRelease = useRelease((state) => state.isOffered);
  return (
    <section className="notices" aria-label="Notices">
      <div role="alert">{notice?.severity === 'error' && <Message notice={notice} />}</div>
      <div role="status">
        {hasNewRelease && <Message notice={NEW_RELEASE} dismiss={dismissRelease} />}
        {notice?.severity === 'success' && <Message notice={notice} />}
        <DownloadProgress />
      </div>
    </section>
  );
}
