import './Notices.css';
import { CircleAlert, CircleCheck, X } from 'lucide-react';
import type { ReactNode } from 'react';
import { describeProgress } from '../engine/bundle/progress';
import { useDownload } from './state/download';
import { dismissNotice, type Notice, useNotice } from './state/notices';

function DownloadProgress(): ReactNode {
  const running = useDownload((state) => state.running);
  if (!running) return null;
  const { name, progress, cancel } = running;
  return (
    <div className="notice">
      <div className="notice-text">
        <strong>Writing {name}</strong>
        <progress aria-label="Download progress" value={progress.bytes} max={progress.totalBytes} />
        <p aria-live="off">{describeProgress(progress)}</p>
      </div>
      <button type="button" className="button" onClick={cancel}>
        Cancel
      </button>
    </div>
  );
}

function Message({ notice }: { notice: Notice }): ReactNode {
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
      <button type="button" className="button quiet icon" aria-label="Dismiss" onClick={dismissNotice}>
        <X />
      </button>
    </div>
  );
}

/** Both live regions are always there: screen readers announce only what is added to one that exists. */
export function Notices(): ReactNode {
  const notice = useNotice((state) => state.notice);
  return (
    <section className="notices" aria-label="Notices">
      <div role="alert">{notice?.severity === 'error' && <Message notice={notice} />}</div>
      <div role="status">
        {notice?.severity === 'success' && <Message notice={notice} />}
        <DownloadProgress />
      </div>
    </section>
  );
}
