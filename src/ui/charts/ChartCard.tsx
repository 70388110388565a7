import './charts.css';
import { memo, type ReactNode, useRef } from 'react';
import type { Chart } from '../../engine/analysis/chart';
import { Legend, type LegendEntry } from '../Legend';
import { HeatPlot } from './HeatPlot';
import { useInTurn } from './in-turn';
import { PicturePlot } from './PicturePlot';
import { RangePlot } from './RangePlot';
import { ScatterPlot } from './ScatterPlot';
import { SeriesPlot, toneOf } from './SeriesPlot';
import { TreePlot } from './TreePlot';

const Plot = memo(function Plot({ chart }: { chart: Chart }): ReactNode {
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
});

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

export function ChartCard({ chart: latest }: { chart: Chart }): ReactNode {
  const figure = useRef<HTMLElement>(null);
  const drawn = useInTurn(latest, figure);
  const chart = drawn ?? latest;
  return (
    <figure
      ref={figure}
      aria-busy={drawn !== latest}
      className={chart.type === 'scatter' ? 'card chart tall' : 'card chart'}
      aria-label={chart.title}
    >
      <figcaption>
        <h3>{chart.title}</h3>
        <p className="hint">{chart.reading}</p>
      </figcaption>
      <div className="plot">{drawn && <Plot chart={drawn} />}</div>
      <div className="card-footer">
        <Legend entries={legendOf(chart)} />
        <span className="hint">{chart.basis}</span>
      </div>
    </figure>
  );
}
