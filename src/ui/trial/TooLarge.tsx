/** Says that a design is too large for a trial, and offers a scaled-down copy. */
import type { ReactNode } from 'react';
import { formatDuration } from '../../engine/bundle/writing/progress';
import { explainProblem } from '../../engine/design/labels';
import type { TrialEstimate } from '../../trial/planning/estimate';
import { replaceDraft } from '../state/design';
import { notify } from '../state/notices';
import { shortened } from './trial-names';

export function TooLarge({ estimate: { seconds, problem, smaller } }: { estimate: TrialEstimate }): ReactNode {
  const open = (): void => {
    if (!smaller) return;
    replaceDraft(smaller.design);
    notify('success', 'Opened a scaled-down copy', ['Undo brings back your design.']);
  };
  return (
    <section className="card trial-note" aria-label="Too large">
      <h2>{problem?.field ? 'This design cannot be tried' : 'This design is too large to learn here'}</h2>
      <p>
        {!problem?.field && `Training would take about ${formatDuration(seconds)}. `}
        {problem && `${explainProblem(problem)} `}
        {smaller && `A copy with these changes takes about ${formatDuration(smaller.seconds)}:`}
      </p>
      {smaller && (
        <>
          <ul className="trial-changes">
            {smaller.changes.map(({ path, label, before, after }) => (
              <li key={path}>
                {label}: {shortened(before)} → <strong>{shortened(after)}</strong>
              </li>
            ))}
          </ul>
          <button type="button" className="button" onClick={open}>
            Open the scaled-down copy
          </button>
        </>
      )}
    </section>
  );
}
