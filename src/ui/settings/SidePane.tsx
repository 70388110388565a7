/** The frame of the pane that has the settings, or the options of an opened file. */
import './settings.css';
import { ChevronUp, SlidersHorizontal } from 'lucide-react';
import { type ReactNode, useId, useState } from 'react';

interface SidePaneProps {
  readonly label: string;
  readonly hasProblem: boolean;
  readonly children: ReactNode;
}

/**
 * The pane stands beside the preview on a wide screen. On a narrow one it is a sheet below it, which leaves the preview
 * in view.
 */
export function SidePane({ label, hasProblem, children }: SidePaneProps): ReactNode {
  const [isOpen, setOpen] = useState(false);
  const id = useId();
  return (
    <aside id="settings" tabIndex={-1} className="side-pane" aria-label={label} data-open={isOpen}>
      <button
        type="button"
        className="sheet-handle"
        aria-expanded={isOpen}
        aria-controls={id}
        onClick={() => setOpen(!isOpen)}
      >
        <SlidersHorizontal />
        <strong>{label}</strong>
        {hasProblem && <span className="problem">needs a fix</span>}
        <ChevronUp />
      </button>
      <div id={id} className="settings">
        {children}
      </div>
    </aside>
  );
}
