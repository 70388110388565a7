/** Lists the runs of a trial that failed. */
import type { ReactNode } from 'react';
import { withLabels } from '../../engine/design/labels';
import { firstFew } from '../../engine/settings/message-text';
import { countOf } from '../../engine/settings/numbers';
import type { Experiment } from '../../trial/experiment/experiment';
import { runCountsOf } from '../../trial/results/comparison';
import { describeVariant } from '../../trial/results/variant-names';

const MAX_SEEDS = 10;

/** A variant's runs mostly fail for one reason, so it has one line, with the reason of its first. */
export function Failures({ experiment }: { experiment: Experiment }): ReactNode {
  const failing = experiment.variants.filter(({ failures }) => failures.length > 0);
  if (failing.length === 0) return null;
  return (
    <section className="card trial-note" aria-label="Failed runs">
      <h3 className="problem">{countOf(runCountsOf(experiment).failed, 'run')} failed</h3>
      <ul className="trial-changes">
        {failing.map((variant) => {
          const [name, { failures }] = [describeVariant(variant), variant];
          const seeds = firstFew(
            failures.map(({ seed }) => String(seed)),
            MAX_SEEDS,
          );
          return (
            <li key={name}>
              <strong>
                {failures.length > 1 ? 'Seeds' : 'Seed'} {seeds}
                {name && `, with ${name}`}:
              </strong>{' '}
              {withLabels(failures[0].message)}
            </li>
          );
        })}
      </ul>
    </section>
  );
}
