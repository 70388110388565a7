/** The section of a trial's results on the Free Transformer's latent. */
import { TriangleAlert } from 'lucide-react';
import { type ReactNode, useMemo } from 'react';
import { withLabels } from '../../engine/design/labels';
import { latentCharts } from '../../trial/results/latent-charts';
import { latentFindings, latentWarning } from '../../trial/results/latent-verdict';
import { ChartCard } from '../charts/ChartCard';
import { Findings } from './Findings';
import { ModelComparison } from './ModelComparison';
import { SampleGroups } from './SampleGroups';
import type { NamedModel } from './similar-trials';

export function Latent({ model, similar }: { model: NamedModel; similar: readonly NamedModel[] }): ReactNode {
  const { report } = model;
  const charts = useMemo(() => latentCharts(report), [report]);
  const warning = latentWarning(report);
  return (
    <section aria-label="The latent">
      <header className="section-header">
        <h2>The latent</h2>
      </header>
      {warning && (
        <div className="card outdated latent-warning" role="status" aria-label="Warning">
          <TriangleAlert />
          <p>
            <strong>{warning.finding}</strong> {withLabels(warning.context)}
          </p>
        </div>
      )}
      <div className="chart-grid">
        {report.sampling && (
          <>
            <SampleGroups groups={report.sampling.groups} />
            <Findings findings={latentFindings(report)} />
            <ModelComparison model={model} similar={similar} />
          </>
        )}
        {charts.map((chart) => (
          <ChartCard key={chart.id} chart={chart} />
        ))}
      </div>
    </section>
  );
}
