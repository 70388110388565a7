/** The card around any chart: its title, menu and legend, and the plot that suits its type. */
import './charts.css';
import { Ellipsis } from 'lucide-react';
import { memo, type ReactNode, useCallback, useEffect, useRef, useState } from 'react';
import type { Chart } from '../../engine/analysis/charts/chart';
import { loneValueOf } from '../../engine/analysis/charts/chart-as-number';
import { MARKS } from '../../engine/sequences/marks';
import { Legend, type LegendEntry } from '../Legend';
import { Menu } from '../Menu';
import { ChartTable } from './ChartTable';
import { HeatPlot, heatPixels } from './HeatPlot';
import { PicturePlot } from './PicturePlot';
import { RangePlot } from './RangePlot';
import { ScatterPlot } from './ScatterPlot';
import { SeriesPlot } from './SeriesPlot';
import { SidewaysPlot, sidewaysPixels } from './SidewaysPlot';
import { saveCsv, saveSvg } from './saving/save-chart';
import { isDashed, toneOf } from './series';
import { TracePlot } from './TracePlot';
import { TreePlot } from './TreePlot';
import { TurnsContext, useInTurn } from './turns';

function Plot({ chart }: { chart: Chart }): ReactNode {
  switch (chart.type) {
    case 'trace':
      return <TracePlot chart={chart} />;
    case 'series':
      return chart.x.named ? <SidewaysPlot chart={chart} /> : <SeriesPlot chart={chart} />;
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
  if (chart.type === 'scatter') {
    const regions = chart.regions.map(
      ({ name, note, tone }): LegendEntry => ({ name: `${name}: ${note}`, tone, mark: 'bar' }),
    );
    return chart.strays.length > 0 ? [...regions, { name: 'in no stage', tone: 'plain', mark: 'stray' }] : regions;
  }
  if (chart.type === 'trace') return MARKS.filter((_, mark) => chart.runs.some((run) => run.mark === mark));
  if (chart.type === 'picture' && chart.categories) {
    const present = new Set(chart.rows.flat());
    return chart.categories.filter((_, category) => present.has(category));
  }
  if (chart.type !== 'series' || chart.series.length < 2) return [];
  return chart.series.map((series) => ({
    name: series.name,
    mark: series.mark,
    pinned: series.pinned,
    tone: toneOf(series, 0),
    dashed: isDashed(chart, series),
  }));
}

function isWide(chart: Chart): boolean {
  return chart.type === 'scatter' ? chart.regions.length > 0 : chart.type === 'trace' || chart.type === 'tree';
}

/** A plot that lists names down its side grows with their number. */
function leastHeightOf(chart: Chart): number | undefined {
  if (chart.type === 'heat') return heatPixels(chart);
  return chart.type === 'series' && chart.x.named ? sidewaysPixels(chart) : undefined;
}

interface OptionsProps {
  readonly title: string;
  readonly asTable: boolean;
  onChoose(option: 'switch' | 'svg' | 'csv'): void;
}

/** A menu costs more to render than a chart's marks, so its props stay the same while the data changes. */
const Options = memo(function Options({ title, asTable, onChoose }: OptionsProps): ReactNode {
  const trigger = (
    <button type="button" className="button quiet icon chart-menu" aria-label={`Options for ${title}`}>
      <Ellipsis />
    </button>
  );
  const entries = [
    { title: asTable ? 'Show as chart' : 'Show as table', onSelect: () => onChoose('switch') },
    ...(asTable ? [] : [{ title: 'Save as SVG', onSelect: () => onChoose('svg') }]),
    { title: 'Save numbers as CSV', onSelect: () => onChoose('csv') },
  ];
  return <Menu trigger={trigger} align="end" entries={entries} />;
});

const Content = memo(function Content({ chart, isDrawn }: { chart: Chart; isDrawn: boolean }): ReactNode {
  const plot = useRef<HTMLDivElement>(null);
  const [asTable, setAsTable] = useState(false);
  const latest = useRef(chart);
  useEffect(() => {
    latest.current = chart;
  }, [chart]);
  const choose = useCallback<OptionsProps['onChoose']>((option) => {
    const figure = plot.current?.closest('figure');
    if (option === 'switch') setAsTable((was) => !was);
    else if (option === 'csv') saveCsv(latest.current);
    else if (figure) saveSvg(latest.current, figure);
  }, []);
  return (
    <>
      <figcaption>
        <h3>{chart.title}</h3>
        <p className="hint">{chart.reading}</p>
        <Options title={chart.title} asTable={asTable} onChoose={choose} />
      </figcaption>
      <div ref={plot} className="plot" style={{ minHeight: leastHeightOf(chart) }}>
        {isDrawn && (asTable ? <ChartTable chart={chart} /> : <Plot chart={chart} />)}
      </div>
      <div className="card-footer">
        <Legend entries={legendOf(chart)} />
        <span className="hint">{chart.basis}</span>
      </div>
    </>
  );
});

const PlotCard = memo(function PlotCard({ chart }: { chart: Chart }): ReactNode {
  const figure = useRef<HTMLElement>(null);
  const { drawn, turns, isCurrent } = useInTurn(chart, figure);
  const shown = drawn ?? chart;
  return (
    <figure
      ref={figure}
      className={isWide(shown) ? 'card chart wide' : 'card chart'}
      data-type={shown.type}
      aria-label={shown.title}
      aria-busy={!isCurrent}
    >
      <TurnsContext value={turns}>
        <Content chart={shown} isDrawn={drawn !== undefined} />
      </TurnsContext>
    </figure>
  );
});

export function ChartCard({ chart }: { chart: Chart }): ReactNode {
  const lone = loneValueOf(chart);
  // Another kind of plot is a new chart, which is mounted over several turns.
  if (!lone) return <PlotCard key={chart.type === 'series' && chart.x.named ? 'sideways' : chart.type} chart={chart} />;
  return (
    <figure className="card lone-value" aria-label={chart.title}>
      <figcaption>
        <h3>{chart.title}</h3>
      </figcaption>
      <p className="figure-value">{lone.text}</p>
      <p className="hint">
        {lone.note}. {chart.basis}.
      </p>
    </figure>
  );
}
