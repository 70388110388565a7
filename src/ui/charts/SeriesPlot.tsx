/** Draws series of values as upright bars, lines or dots. */
import { createContext, memo, type ReactNode, use } from 'react';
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
import { AXIS, decadesAround, formatTick, MARGIN, ticksUpTo, xLabel, yAxisWidth, yLabel } from './axes';
import { TURN_OF, TurnsContext } from './in-turn';
import { type Scales, SeriesMarks } from './SeriesMarks';
import { sameData } from './same-data';
import { ValuesTip } from './series';
import { valueTicksOf } from './value-axis';

const LAYERS = ['behind', 'front'] as const;

const ChartContext = createContext<SeriesChart | undefined>(undefined);

function Marks(): ReactNode {
  const chart = use(ChartContext);
  const xScale = useXAxisScale();
  const yScale = useYAxisScale();
  const area = usePlotArea();
  if (!chart || !xScale || !yScale || !area) return null;
  const scales: Scales = {
    width: area.width,
    xAt: (place) => xScale(chart.x.values[place], { position: 'middle' }),
    yOf: (value) => yScale(value),
    floor: area.y + area.height,
  };
  // Recharts' own grid would measure the text of every tick again.
  const grid = valueTicksOf(chart).map((tick) => `M${area.x},${yScale(tick) ?? scales.floor}h${area.width}`);
  return (
    <>
      <path d={grid.join('')} stroke="var(--line)" />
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
  return (
    chart && <ValuesTip chart={chart} place={chart.x.values.findIndex((value) => String(value) === String(label))} />
  );
}

type FrameProps = Pick<SeriesChart, 'title' | 'x' | 'y' | 'bands'> & { readonly yTicks: number[] };

/**
 * The axes. They take far longer to draw than the marks and change less often, so the marks get their data by context,
 * without redrawing them.
 */
const Frame = memo(function Frame({ title, x, y, bands, yTicks }: FrameProps): ReactNode {
  const turns = use(TurnsContext);
  const numbers = x.values.map(Number);
  const xTicks = x.scale && (x.scale === 'log' ? decadesAround(numbers) : ticksUpTo(Math.max(...numbers)));
  const rows = x.values.map((value) => ({ x: value, y: yTicks[0] }));
  return (
    <ComposedChart responsive width="100%" height="100%" data={rows} margin={MARGIN} aria-label={title}>
      {turns >= TURN_OF.xAxis && (
        <XAxis
          {...AXIS}
          dataKey="x"
          height={40}
          label={xLabel(x.label)}
          minTickGap={10}
          {...(xTicks
            ? {
                type: 'number',
                scale: x.scale,
                domain: [xTicks[0], xTicks[xTicks.length - 1]],
                ticks: xTicks,
                tickFormatter: (tick: number) => formatTick(tick),
              }
            : {
                type: 'category',
                scale: 'band',
                interval: 'equidistantPreserveStart',
                tickFormatter: (tick: unknown) =>
                  String(tick).length > 16 ? `${String(tick).slice(0, 15)}…` : String(tick),
              })}
        />
      )}
      {turns >= TURN_OF.yAxis && (
        <>
          <YAxis
            {...AXIS}
            includeHidden
            axisLine={false}
            tickLine={false}
            width={yAxisWidth(yTicks.map((tick) => formatTick(tick, y.percent)))}
            label={yLabel(y.label)}
            scale={y.log ? 'log' : 'linear'}
            domain={[yTicks[0], yTicks[yTicks.length - 1]]}
            ticks={yTicks}
            tickFormatter={(tick: number) => formatTick(tick, y.percent)}
          />
          {bands?.map(({ name, start, end }, place) => (
            <ReferenceArea
              key={name}
              x1={start}
              x2={end}
              fill="var(--text)"
              fillOpacity={place % 2 === 0 ? 0.07 : 0.03}
              label={
                (end - start) / Math.max(...numbers) > name.length / 60
                  ? { ...AXIS.tick, value: name, position: 'insideTop' }
                  : undefined
              }
            />
          ))}
          <Marks />
        </>
      )}
      {turns >= TURN_OF.tooltip && (
        <>
          {/* Recharts shows a tooltip only where it has a series of its own, so it gets a hidden one. Drawing it would force a layout. */}
          <Line dataKey="y" hide />
          <Tooltip
            includeHidden
            content={({ label }) => <TipAt label={label} />}
            cursor={{ stroke: 'var(--line-strong)' }}
            isAnimationActive={false}
          />
        </>
      )}
    </ComposedChart>
  );
}, sameData);

export function SeriesPlot({ chart }: { chart: SeriesChart }): ReactNode {
  const { title, x, y, bands } = chart;
  return (
    <ChartContext value={chart}>
      <Frame title={title} x={x} y={y} bands={bands} yTicks={valueTicksOf(chart)} />
    </ChartContext>
  );
}
