/** The welcome on a first visit, with three ways to begin. */
import './Welcome.css';
import { FileUp, PencilLine, ScanSearch, X } from 'lucide-react';
import type { MouseEvent, ReactNode } from 'react';
import { MenuText } from '../MenuText';
import { openFiles } from '../state/files';
import { pickFiles } from '../state/pick-files';
import { dismissWelcome, tryPreset, useWelcome } from '../state/welcome';

const WAYS_IN = [
  {
    Icon: PencilLine,
    tone: 'subject',
    title: 'Edit a fact and watch it ripple',
    detail: 'When do correlated facts follow an edit?',
    go: () => tryPreset('When does an edit ripple?'),
  },
  {
    Icon: ScanSearch,
    tone: 'object',
    title: "Test a model's recall",
    detail: 'Can it look up what it has just read?',
    go: () => tryPreset('Small recall'),
  },
  {
    Icon: FileUp,
    tone: 'relationship',
    title: 'Drop your own data',
    detail: 'Facts or tokens. Nothing is uploaded.',
    go: () => pickFiles('file', openFiles),
  },
];

/** The button goes away with the welcome, so the pane around it takes the focus. */
function hide({ currentTarget }: MouseEvent): void {
  currentTarget.closest('main')?.focus();
  dismissWelcome();
}

export function Welcome(): ReactNode {
  if (!useWelcome(({ isShown }) => isShown)) return null;
  return (
    <section className="welcome" aria-label="Welcome">
      <header>
        <h2>Design synthetic training data for language models, and watch a tiny model learn it.</h2>
        <button
          type="button"
          className="button quiet icon"
          aria-label="Hide the welcome for good"
          title="Hide for good"
          onClick={hide}
        >
          <X />
        </button>
      </header>
      <div className="ways-in">
        {WAYS_IN.map(({ Icon, tone, title, detail, go }) => (
          <button key={title} type="button" className="card" data-tone={tone} onClick={go}>
            <Icon />
            <MenuText title={title} detail={detail} />
          </button>
        ))}
      </div>
    </section>
  );
}
