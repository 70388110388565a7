/** The card that lists the issues that the checks found in the data. */
import './Checks.css';
import { CircleCheck, Info, TriangleAlert } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Issue } from '../../engine/analysis/measures/checks';
import { withLabels } from '../../engine/design/labels';

interface ChecksProps {
  readonly issues: readonly Issue[];
  readonly basis: string;
  readonly notes?: readonly string[];
}

export function Checks({ issues, basis, notes = [] }: ChecksProps): ReactNode {
  return (
    <section className="card checks" aria-label="Checks" aria-live="polite">
      <ul>
        {issues.length === 0 && (
          <li>
            <CircleCheck /> The checks found nothing wrong.
          </li>
        )}
        {issues.map(({ message, advice }) => (
          <li key={message}>
            <TriangleAlert className="warning" />
            <p>
              <strong>{message}</strong> {withLabels(advice)}
            </p>
          </li>
        ))}
        {notes.map((note) => (
          <li key={note}>
            <Info /> {note}
          </li>
        ))}
      </ul>
      <span className="hint">{basis}</span>
    </section>
  );
}
