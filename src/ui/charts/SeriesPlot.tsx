/** Draws series of values as upright bars, lines or dots. */
import { createContext, memo, type ReactNode, use, useRef } from 'react';
import {
  ComposedChart,
  Line,
  ReferenceArea,
  Tooltip,
  usePlotArea,
  useXAxisScale,
  useYAxisScale,
  XAxis,
  YAxis,
} from 'recharts';
import type { SeriesChart } from '../../engine/analysis/charts/chart';
import { cutAt } from '../../engine/settings/message-text';
import { AxisTitles, tickText } from './AxisText';
import { AXIS, AXIS_TEXT, decadesAround, formatTick, MARGIN, ticksUpTo, yAxisWidth } from './axes';
import { useHoverAgain } from './hover-again';
import { type Scales, SeriesMarks } from './SeriesMarks';
import { sameData } from './same-data';
import { ValuesTip } from './series';
import { TURN_OF, TurnsContext } from './turns';
import { valueTicksOf } from './value-axis';

const LAYERS = ['behind', 'front'] as const;
const MAX_CATEGORY_NAME = 16;
/** This many ticks always fit on the upright axis, so Recharts need not measure them. */
const MAX_UNMEASURED_TICKS = 8;

const ChartContext = createContext<SeriesChart | undefined>(undefined);

function Marks({ chart, yTicks }: { chart: SeriesChart; yTicks: readonly number[] }): ReactNode {
  const xScale = useXAxisScale();
  const yScale = useYAxisScale();
  const area = usePlotArea();
  const gridLines = useRef<SVGPathElement>(null);
  useHoverAgain(gridLines, 'mousemove', [area, chart.x.values]);
  if (!xScale || !yScale || !area) return null;
  const scales: Scales = {
    width: area.width,
    xAt: (place) => xScale(chart.x.values[place], { position: 'middle' }),
    // New values are drawn once on the old scale, and a logarithmic one has no place for 0.
    yOf: (value) => (Number.isFinite(yScale(value)) ? yScale(value) : undefined),
    floor: area.y + area.height,
  };
  // Recharts' own grid would measure the text of every tick again.
  const grid = yTicks.map((tick) => `M${area.x},${scales.yOf(tick) ?? scales.floor}h${area.width}`);
  return (
    <>
      <path ref={gridLines} d={grid.join('')} stroke="var(--line)" />
      {LAYERS.flatMap((layer) =>
        chart.series.map((series) => (
          <SeriesMarks key={`${layer} ${series.name}`} chart={chart} series={series} scales={scales} layer={layer} />
        )),
      )}
    </>
  );
}

function TipAt({ label }: { label: unknown }): ReactNode {
  const chart = use(ChartContext);
  const place = chart?.x.values.findIndex((value) => String(value) === String(label)) ?? -1;
  // Recharts also renders the tooltip while it is hidden, with no label.
  return chart && place >= 0 && <ValuesTip chart={chart} place={place} />;
}

const shortCategory = (tick: unknown): string => cutAt(String(tick), MAX_CATEGORY_NAME);

/** With `ticks`, the axis is a scale of numbers. Without them, it has a band for each category. */
const Across = memo(function Across({ scale, ticks }: { scale?: 'linear' | 'log'; ticks?: number[] }): ReactNode {
  const common = { ...AXIS, tick: tickText, dataKey: 'x', height: 40, minTickGap: 10 };
  if (!ticks)
    return (
      <XAxis
        {...common}
        type="category"
        scale="band"
        interval="equidistantPreserveStart"
        tickFormatter={shortCategory}
      />
    );
  return (
    <XAxis
      {...common}
      type="number"
      scale={scale}
      domain={[ticks[0], ticks[ticks.length - 1]]}
      ticks={ticks}
      tickFormatter={(tick: number) => formatTick(tick)}
    />
  );
}, sameData);

const Upright = memo(function Upright({ y, ticks }: { y: SeriesChart['y']; ticks: number[] }): ReactNode {
  return (
    <YAxis
      {...AXIS}
      tick={tickText}
      includeHidden
      allowDataOverflow
      axisLine={false}
      tickLine={false}
      interval={ticks.length <= MAX_UNMEASURED_TICKS ? 0 : 'preserveEnd'}
      width={yAxisWidth(ticks.map((tick) => formatTick(tick, y.percent)))}
      scale={y.log ? 'log' : 'linear'}
      domain={[ticks[0], ticks[ticks.length - 1]]}
      ticks={ticks}
      tickFormatter={(tick: number) => formatTick(tick, y.percent)}
    />
  );
}, sameData);

/** Recharts shows a tooltip only where it has a series of its own, so it gets a hidden one. */
const Hover = memo(function Hover(): ReactNode {
  return (
    <>
      <Line dataKey="y" hide />
      <Tooltip
        includeHidden
        content={({ label }) => <TipAt label={label} />}
        cursor={{ stroke: 'var(--line-strong)' }}
        isAnimationActive={false}
      />
    </>
  );
});

/** The parts of the chart, which a new one gets over several turns. Each axis is drawn again only if it has changed. */
function Parts(): ReactNode {
  const [chart, turns] = [use(ChartContext), use(TurnsContext)];
  if (!chart) return null;
  const { x, y, bands } = chart;
  const numbers = x.values.map(Number);
  const xTicks = x.scale && (x.scale === 'log' ? decadesAround(numbers) : ticksUpTo(Math.max(...numbers)));
  const yTicks = valueTicksOf(chart);
  return (
    <>
      {turns >= TURN_OF.xAxis && <Across scale={x.scale} ticks={xTicks} />}
      {turns >= TURN_OF.yAxis && (
        <>
          <Upright y={y} ticks={yTicks} />
          <AxisTitles x={x.label} y={y.label} />
          {bands?.map(({ name, start, end }, place) => (
            <ReferenceArea
              key={name}
              x1={start}
              x2={end}
              fill="var(--text)"
              fillOpacity={place % 2 === 0 ? 0.07 : 0.03}
              label={
                (end - start) / Math.max(...numbers) > name.length / 60
                  ? { ...AXIS_TEXT, value: name, position: 'insideTop' }
                  : undefined
              }
            />
          ))}
          <Marks chart={chart} yTicks={yTicks} />
        </>
      )}
      {turns >= TURN_OF.tooltip && <Hover />}
    </>
  );
}

/** Recharts recomputes everything when its own props change, so the parts get the chart by context. */
const Frame = memo(function Frame({ title, xs }: { title: string; xs: SeriesChart['x']['values'] }): ReactNode {
  const rows = xs.map((x) => ({ x, y: 1 }));
  return (
    <ComposedChart responsive width="100%" height="100%" data={rows} margin={MARGIN} aria-label={title}>
      <Parts />
    </ComposedChart>
  );
}, sameData);

export function SeriesPlot({ chart }: { chart: SeriesChart }): ReactNode {
  return (
    <ChartContext value={chart}>
      <Frame title={chart.title} xs={chart.x.values} />
    </ChartContext>
  );
}
