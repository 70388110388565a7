import { type ReactNode, useMemo } from 'react';
import type { SetOutline } from '../../engine/analysis/baselines/test-sets';
import { formatCount } from '../../engine/settings/numbers';
import { editChart } from '../../trial/results/charts';
import type { Result, TrialReport } from '../../trial/results/report';
import { type EditOutcome, formatAccuracy, outcomeOf } from '../../trial/results/verdict';
import { ChartCard } from '../charts/ChartCard';
import { Answers } from './Answers';

/** A result of the edit's own probes, with that of the model before it and that of a trial, where there are such. */
export interface GroupRow {
  readonly set: SetOutline;
  readonly before?: Result;
  readonly after: Result;
  readonly tried?: Result;
}

const accuracyOf = (result?: Result): string => (result ? formatAccuracy(result.accuracy) : '–');

export function Groups({ groups }: { groups: readonly GroupRow[] }): ReactNode {
  const hasTrial = groups.some(({ tried }) => tried);
  return (
    <figure className="card chart" aria-label="Before and after">
      <figcaption>
        <h3>Before and after</h3>
      </figcaption>
      <table className="plain-table">
        <thead>
          <tr>
            <th>Group</th>
            <th>Probes</th>
            <th>Before</th>
            <th>After</th>
            {hasTrial && <th>The trial, after</th>}
          </tr>
        </thead>
        <tbody>
          {groups.map(({ set, before, after, tried }) => (
            <tr key={set.name}>
              <th scope="row" title={set.name}>
                {set.label}
              </th>
              <td>{formatCount(after.rows)}</td>
              <td>{accuracyOf(before)}</td>
              <td>
                <strong>{accuracyOf(after)}</strong>
              </td>
              {hasTrial && <td>{accuracyOf(tried)}</td>}
            </tr>
          ))}
        </tbody>
      </table>
    </figure>
  );
}

export function Findings({ outcome }: { outcome?: EditOutcome }): ReactNode {
  return (
    <div className="card findings" role="status">
      {outcome?.findings.map(({ finding, context }) => (
        <p key={finding}>
          <strong>{finding}</strong> {context}
        </p>
      )) ?? <p className="hint">It is fine-tuned from the pretrained model.</p>}
    </div>
  );
}

/** `place` is that of the edit's phase, which is its number. */
export function EditResult({ report, place }: { report: TrialReport; place: number }): ReactNode {
  const phase = report.phases[place];
  const chart = useMemo(() => editChart(report, phase), [report, phase]);
  const outcome = outcomeOf(report, phase);
  const title = report.phases.length > 2 ? `Edit ${place}` : 'The edit';
  return (
    <section aria-label={title}>
      <header className="section-header">
        <h2>{title}</h2>
        <code className="hint">{phase.name}</code>
      </header>
      <div className="chart-grid">
        <Findings outcome={outcome} />
        <ChartCard chart={chart} />
        {outcome && <Groups groups={outcome.groups} />}
        {outcome && <Answers title="Answers after the edit" samples={phase.samples} />}
      </div>
    </section>
  );
}
