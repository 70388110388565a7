import './charts.css';
import type { ReactNode } from 'react';
import type { Chart } from '../../engine/analysis/chart';
import { Legend, type LegendEntry } from '../Legend';
import { HeatPlot } from './HeatPlot';
import { PicturePlot } from './PicturePlot';
import { RangePlot } from './RangePlot';
import { ScatterPlot } from './ScatterPlot';
import { SeriesPlot, toneOf } from './SeriesPlot';
import { TreePlot } from './TreePlot';

function Plot({ chart }: { chart: Chart }): ReactNode {
  switch (chart.type) {
    case 'series':
      return <SeriesPlot chart={chart} />;
    case 'heat':
      return <HeatPlot chart={chart} />;
    case 'picture':
      return <PicturePlot chart={chart} />;
    case 'scatter':
      return <ScatterPlot chart={chart} />;
    case 'tree':
      return <TreePlot chart={chart} />;
    case 'ranges':
      return <RangePlot chart={chart} />;
  }
}

function legendOf(chart: Chart): LegendEntry[] {
  if (chart.type === 'scatter')
    return chart.regions.map(({ name, note }) => ({ name: `${name}: ${note}`, tone: 'plain', mark: 'expected' }));
  if (chart.type === 'picture' && chart.categories) {
    const present = new Set(chart.rows.flat());
    return chart.categories.filter((_, category) => present.has(category));
  }
  if (chart.type !== 'series' || chart.series.length < 2) return [];
  return chart.series.map((series) => ({ name: series.name, mark: series.mark, tone: toneOf(series, 0) }));
}

export function ChartCard({ chart }: { chart: Chart }): ReactNode {
  return (
    <figure className={chart.type === 'scatter' ? 'card chart tall' : 'card chart'} aria-label={chart.title}>
      <figcaption>
        <h3>{chart.title}</h3>
        <p className="hint">{chart.reading}</p>
      </figcaption>
      <div className="plot">
        <Plot chart={chart} />
      </div>
      <div className="card-footer">
        <Legend entries={legendOf(chart)} />
        <span className="hint">{chart.basis}</span>
      </div>
    </figure>
  );
}
