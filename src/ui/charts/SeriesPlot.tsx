/** Draws series of values as upright bars, lines or dots. */
import { createContext, memo, type ReactNode, use } from 'react';
import {
  CartesianGrid,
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
import type { Series, SeriesChart } from '../../engine/analysis/charts/chart';
import type { Tone } from '../../engine/analysis/charts/tones';
import { AXIS, decadesAround, formatTick, MARGIN, ticksUpTo, xLabel, yAxisWidth, yLabel } from './axes';
import { colourOf } from './colour';
import { sameData } from './same-data';
import { highestOf, reachesOf, toneOf, ValuesTip } from './series';

const MAX_BAR_PIXELS = 44;
const DOT_RADIUS = 3;

const ChartContext = createContext<SeriesChart | undefined>(undefined);

interface Point {
  readonly x: number;
  readonly y: number;
  readonly tone: Tone;
}

function pathOf(mark: Series['mark'], points: readonly Point[], barWidth: number, floor: number): string {
  const parts = points.map(({ x, y }, place) => {
    if (mark === 'bar') return `M${x - barWidth / 2},${floor}V${y}h${barWidth}V${floor}z`;
    if (mark === 'dot') return `M${x},${y}h0`;
    // Beside wide bars an expected value is a tick on each; otherwise it is a line through them.
    if (mark === 'expected' && barWidth > 0) return `M${x - barWidth / 2 - 3},${y}h${barWidth + 6}`;
    return `${place === 0 ? 'M' : 'L'}${x},${y}`;
  });
  return parts.join('');
}

/** A box around each value that has a spread. */
function bandsOf(
  { values, spreads = [] }: Series,
  toPixels: (place: number, value: number) => number[],
  width: number,
): string {
  const boxes = spreads.map((spread, place) => {
    const value = values[place];
    if (spread === null || value === null) return '';
    const [[x, top], [, bottom]] = [toPixels(place, value + spread), toPixels(place, Math.max(0, value - spread))];
    return `M${x - width / 2},${top}h${width}V${bottom}h${-width}z`;
  });
  return boxes.join('');
}

/** One path for each series and tone. Recharts' own marks are a component each, too slow to follow a dragged slider. */
function Marks(): ReactNode {
  const chart = use(ChartContext);
  const xScale = useXAxisScale();
  const yScale = useYAxisScale();
  const area = usePlotArea();
  if (!chart || !xScale || !yScale || !area) return null;
  const hasBars = chart.series.some(({ mark }) => mark === 'bar');
  const band = area.width / chart.x.values.length;
  const barWidth = hasBars ? Math.min(MAX_BAR_PIXELS, Math.max(band * 0.72, band - 8, 1)) : 0;

  const sideBySide = chart.series.filter(({ mark, pinned }) => mark === 'bar' && !pinned);

  return chart.series.flatMap((series) => {
    const slot = sideBySide.indexOf(series);
    const ownWidth = slot < 0 ? barWidth : barWidth / sideBySide.length;
    const shift = slot < 0 ? 0 : (slot - (sideBySide.length - 1) / 2) * ownWidth;
    const points = series.values.flatMap((value, place): Point[] => {
      const x = xScale(chart.x.values[place], { position: 'middle' });
      const y = value === null ? undefined : yScale(value);
      return x === undefined || y === undefined ? [] : [{ x: x + shift, y, tone: toneOf(series, place) }];
    });
    const floor = area.y + area.height;
    const { mark, name, pinned } = series;
    const toPixels = (place: number, value: number): number[] => [
      xScale(chart.x.values[place], { position: 'middle' }) ?? 0,
      yScale(value) ?? 0,
    ];
    const hasDots = mark === 'line' && (!chart.x.scale || chart.x.discrete);
    return [...new Set(points.map(({ tone }) => tone))].map((tone) => {
      const own = points.filter((point) => point.tone === tone);
      const isInk = pinned || ((mark === 'expected' || mark === 'dot') && tone === 'plain');
      const ink = isInk ? 'var(--text)' : colourOf(tone);
      return (
        <g
          key={`${name} ${tone}`}
          opacity={pinned ? 0.75 : undefined}
          strokeLinecap={mark === 'expected' ? 'butt' : 'round'}
        >
          {series.spreads && <path d={bandsOf(series, toPixels, barWidth + 6)} fill={ink} fillOpacity={0.2} />}
          <path
            className="mark"
            // A pinned bar is a narrow one inside its partner, so that both tops show.
            d={pathOf(mark, own, pinned ? barWidth / 3 : ownWidth, floor)}
            fill={mark === 'bar' ? ink : 'none'}
            stroke={mark === 'bar' ? 'none' : ink}
            strokeWidth={{ bar: 0, dot: 2 * DOT_RADIUS, line: pinned ? 1.5 : 2.5, expected: 1.5 }[mark]}
            strokeLinejoin="round"
            strokeDasharray={mark === 'expected' && !hasBars ? '4 3' : undefined}
          />
          {hasDots && <path d={pathOf('dot', own, 0, floor)} stroke={ink} strokeWidth={2 * DOT_RADIUS + 1} />}
        </g>
      );
    });
  });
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
  const numbers = x.values.map(Number);
  const xTicks = x.scale && (x.scale === 'log' ? decadesAround(numbers) : ticksUpTo(Math.max(...numbers)));
  const rows = x.values.map((value) => ({ x: value, y: yTicks[0] }));
  return (
    <ComposedChart responsive width="100%" height="100%" data={rows} margin={MARGIN} aria-label={title}>
      <CartesianGrid vertical={false} stroke="var(--line)" syncWithTicks />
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
      {/* Recharts shows a tooltip only where it has a series of its own, so it gets a hidden one. Drawing it would force a layout. */}
      <Line dataKey="y" hide />
      <Tooltip
        includeHidden
        content={({ label }) => <TipAt label={label} />}
        cursor={{ stroke: 'var(--line-strong)' }}
        isAnimationActive={false}
      />
    </ComposedChart>
  );
}, sameData);

export function SeriesPlot({ chart }: { chart: SeriesChart }): ReactNode {
  const { title, x, y, bands } = chart;
  const ends = [y.min, y.max].filter((end) => end !== undefined);
  const yTicks = y.log ? decadesAround([...reachesOf(chart), ...ends]) : ticksUpTo(highestOf(chart));
  return (
    <ChartContext value={chart}>
      <Frame title={title} x={x} y={y} bands={bands} yTicks={yTicks} />
    </ChartContext>
  );
}
