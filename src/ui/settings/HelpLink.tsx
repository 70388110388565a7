/** The question mark after a setting's line of help, which leads to its explanation. */
import { CircleHelp } from 'lucide-react';
import type { MouseEvent, ReactNode } from 'react';
import { showDialog } from '../state/dialogs';

/** The Tab key passes over these links, which would add a stop to every setting. F1 in the setting does the same. */
export function HelpLink({ path, label }: { path: string; label: string }): ReactNode {
  const follow = (event: MouseEvent<HTMLElement>): void => {
    event.preventDefault();
    showDialog({ name: 'help', setting: path });
  };
  return (
    <span className="help-mark">
      &nbsp;
      <a
        className="help-link"
        href={`#/help/${path}`}
        title={`More about ${label} (F1)`}
        tabIndex={-1}
        onClick={follow}
      >
        <CircleHelp />
      </a>
    </span>
  );
}
