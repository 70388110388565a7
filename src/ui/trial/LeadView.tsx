/** The sentence and the chart that a result leads with. Until there is an answer, the progress of training stands in. */
import './LeadView.css';
import { type ReactNode, useMemo } from 'react';
import type { Design } from '../../engine/design/design';
import { withLabels } from '../../engine/design/labels';
import type { Lead } from '../../trial/results/answer-charts';
import { progressChart } from '../../trial/results/lead';
import type { TrialReport } from '../../trial/results/report';
import { trainingLossChart } from '../../trial/results/training-loss';
import { ChartCard } from '../charts/ChartCard';
import { RemedyButton } from './RemedyButton';

interface LeadViewProps {
  readonly label: string;
  /** The design of the whole trial, which a remedy changes. */
  readonly design: Design;
  readonly lead?: Lead;
  /** The report whose progress is drawn while there is no answer. */
  readonly report?: TrialReport;
  /** What to bear in mind about the answer, such as that it is not final. */
  readonly caveat?: string;
  /** What the intervals speak of. */
  readonly intervals?: string;
  /** What stands beside the chart of the answer. */
  readonly children?: ReactNode;
}

export function LeadView({ label, design, lead, report, caveat, intervals, children }: LeadViewProps): ReactNode {
  const chart = useMemo(() => lead?.chart ?? (report && progressChart(report)), [lead, report]);
  // The first test comes only after a twentieth of the steps, and the loss has a point from the first step on.
  const loss = useMemo(() => (!lead && report ? trainingLossChart(report) : undefined), [lead, report]);
  return (
    <div className="lead">
      <div className="card verdict">
        <div role="status" aria-label={label}>
          <h2 className={lead ? undefined : 'pending'}>{lead?.finding ?? 'No answer yet'}</h2>
          <p className="hint">
            {lead && caveat && <strong className="warning">{caveat} </strong>}
            {lead
              ? `${withLabels(lead.context)} ${intervals ?? ''}`
              : 'It comes with the tests at the end of the first run.'}
          </p>
        </div>
        {lead?.needs && report && <RemedyButton design={design} report={report} need={lead.needs} edit={lead.edit} />}
      </div>
      <div className="chart-grid">
        {loss && <ChartCard chart={loss} />}
        {chart && <ChartCard chart={chart} />}
        {!loss && children}
      </div>
    </div>
  );
}
