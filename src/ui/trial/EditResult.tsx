/** Shows what an edit did to a trial's model: the findings, the curve, each group's accuracy, and some answers. */
import { type ReactNode, useMemo } from 'react';
import type { Design } from '../../engine/design/design';
import { editChart } from '../../trial/results/charts';
import { outcomeOf } from '../../trial/results/edit-verdict';
import type { TrialReport } from '../../trial/results/report';
import type { Need } from '../../trial/results/wording';
import { ChartCard } from '../charts/ChartCard';
import { InTurn } from '../charts/InTurn';
import { Answers } from './Answers';
import { Findings } from './Findings';
import { Groups } from './Groups';
import { RemedyButton } from './RemedyButton';

interface EditResultProps {
  /** The design of the whole trial, which a remedy changes. */
  readonly design: Design;
  readonly report: TrialReport;
  /** The index of the edit's phase, which is also the edit's number. */
  readonly place: number;
  /** The need whose remedy is offered further up already. */
  readonly offered?: Need;
}

export function EditResult({ design, report, place, offered }: EditResultProps): ReactNode {
  const phase = report.phases[place];
  const chart = useMemo(() => editChart(report, phase), [report, phase]);
  const outcome = useMemo(() => outcomeOf(report, phase), [report, phase]);
  const need = outcome?.findings.find(({ needs }) => needs && needs !== offered)?.needs;
  const title = report.phases.length > 2 ? `Edit ${place}` : 'The edit';
  return (
    <section aria-label={title}>
      <header className="section-header">
        <h2 title={phase.name}>{title}</h2>
        {phase.method && <span className="hint">{phase.method}</span>}
      </header>
      <div className="chart-grid">
        <Findings findings={outcome?.findings ?? []}>
          {!outcome && <p>The findings come once the edit has been trained.</p>}
          {need && <RemedyButton design={design} report={report} need={need} edit={place - 1} />}
        </Findings>
        <ChartCard chart={chart} />
        {outcome && (
          <InTurn>
            <Groups groups={outcome.groups} isOfTrial />
          </InTurn>
        )}
        {outcome && <Answers title="Answers after the edit" samples={phase.samples} />}
      </div>
    </section>
  );
}
