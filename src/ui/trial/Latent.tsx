/** The section of a trial's results on the Free Transformer's latent. */
import { TriangleAlert } from 'lucide-react';
import { type ReactNode, useMemo } from 'react';
import { latentCharts } from '../../trial/results/latent-charts';
import { latentFindings, latentWarning } from '../../trial/results/latent-verdict';
import { ChartCard } from '../charts/ChartCard';
import type { TrialRun } from '../state/trial';
import { ModelComparison } from './ModelComparison';
import { SampleGroups } from './SampleGroups';

/** `run` is the latest of `runs` that has a latent. It stays on show while a plain model trains beside it. */
export function Latent({ run, runs }: { run: TrialRun; runs: readonly TrialRun[] }): ReactNode {
  const { report } = run;
  const charts = useMemo(() => latentCharts(report), [report]);
  const warning = latentWarning(report);
  return (
    <section aria-label="The latent">
      <header className="section-header">
        <h2>The latent</h2>
        {runs.length > 1 && <span className="hint">Of run {run.number}</span>}
      </header>
      {warning && (
        <div className="card outdated latent-warning" role="status" aria-label="Warning">
          <TriangleAlert />
          <p>
            <strong>{warning.finding}</strong> {warning.context}
          </p>
        </div>
      )}
      <div className="chart-grid">
        {report.sampling && (
          <>
            <SampleGroups groups={report.sampling.groups} />
            <div className="card findings">
              {latentFindings(report).map(({ finding, context }) => (
                <p key={finding}>
                  <strong>{finding}</strong> {context}
                </p>
              ))}
            </div>
            <ModelComparison runs={runs} subject={run} />
          </>
        )}
        {charts.map((chart) => (
          <ChartCard key={chart.id} chart={chart} />
        ))}
      </div>
    </section>
  );
}
