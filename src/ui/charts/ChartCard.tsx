import './charts.css';
import type { ReactNode } from 'react';
import type { Chart } from '../../engine/analysis/chart';
import { Legend } from '../Legend';
import { HeatPlot } from './HeatPlot';
import { RangePlot } from './RangePlot';
import { SeriesPlot, toneOf } from './SeriesPlot';

function Plot({ chart }: { chart: Chart }): ReactNode {
  switch (chart.type) {
    case 'series':
      return <SeriesPlot chart={chart} />;
    case 'heat':
      return <HeatPlot chart={chart} />;
    case 'ranges':
      return <RangePlot chart={chart} />;
  }
}

export function ChartCard({ chart }: { chart: Chart }): ReactNode {
  const series = chart.type === 'series' && chart.series.length > 1 ? chart.series : [];
  return (
    <figure className="card chart" aria-label={chart.title}>
      <figcaption>
        <h3>{chart.title}</h3>
        <p className="hint">{chart.reading}</p>
      </figcaption>
      <div className="plot">
        <Plot chart={chart} />
      </div>
      <div className="card-footer">
        <Legend entries={series.map((one) => ({ name: one.name, mark: one.mark, tone: toneOf(one, 0) }))} />
        <span className="hint">{chart.basis}</span>
      </div>
    </figure>
  );
}
