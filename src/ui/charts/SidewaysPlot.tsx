/** Draws series over named categories as horizontal bars. */
import type { ReactNode } from 'react';
import type { Series, SeriesChart } from '../../engine/analysis/charts/chart';
import { formatTick } from './axes';
import { colourOf } from './colour';
import { Plane, type ToPixels } from './Plane';
import { toneOf, ValuesTip } from './series';
import { valueTicksOf } from './value-axis';

/** Longer names stand above their bars, since beside them they would take most of a narrow chart. */
const MAX_AXIS_NAME = 20;
const AXIS_PIXELS = 56;
const CAP_PIXELS = 6;
const [NAME_PIXELS, GAP_PIXELS] = [17, 3.5];
/** Each bar is thicker than the caps of its whiskers, however many share a category. */
const LEAST_PIXELS = { bar: 11, bars: 14 };

const hasLongNames = ({ x }: SeriesChart): boolean => x.values.some((name) => String(name).length > MAX_AXIS_NAME);

/** The heights of one category, in pixels: what is above its bars, all the bars together, and the whole. */
function rowPixelsOf(chart: SeriesChart): { above: number; bars: number; whole: number } {
  const count = chart.series.filter(({ mark }) => mark === 'bar').length;
  const bars = Math.max(LEAST_PIXELS.bars, count * LEAST_PIXELS.bar);
  const above = hasLongNames(chart) ? NAME_PIXELS : GAP_PIXELS;
  return { above, bars, whole: above + bars + GAP_PIXELS };
}

export const sidewaysPixels = (chart: SeriesChart): number =>
  AXIS_PIXELS + chart.x.values.length * rowPixelsOf(chart).whole;

/** Bars for named categories, each of which keeps its name however narrow the chart is. */
export function SidewaysPlot({ chart }: { chart: SeriesChart }): ReactNode {
  const { x, y, series } = chart;
  const ticks = valueTicksOf(chart);
  // A plane's axis starts at 0, so values are counted from the lowest tick, which may be negative.
  const origin = ticks[0];
  const isLong = hasLongNames(chart);
  const row = rowPixelsOf(chart);
  const [top, height] = [row.above / row.whole, row.bars / row.whole];
  // A line that stuck out of its bar would run into a name above it.
  const overshoot = isLong ? 0 : 0.08;
  const bars = series.filter(({ mark }) => mark === 'bar');
  const markOf = (one: Series, value: number, place: number, toPixels: ToPixels): ReactNode => {
    const [isBar, isDot] = [one.mark === 'bar', one.mark === 'dot'];
    const thickness = isBar ? height / bars.length : height;
    const from = place + top + (isBar ? bars.indexOf(one) * thickness : 0);
    const middle = from + thickness / 2;
    const at = (along: number, down: number): string => String(toPixels([along - origin, down]));
    const box = (start: number, end: number): string =>
      `M${at(start, from)}L${at(end, from)}L${at(end, from + thickness)}L${at(start, from + thickness)}z`;
    const cap = (end: number): string => `M${at(end, middle)}m0,${-CAP_PIXELS / 2}v${CAP_PIXELS}`;
    const [spread, interval] = [one.spreads?.[place], one.intervals?.[place]];
    return (
      <g key={`${one.name} ${place}`}>
        {spread ? (
          <path d={box(Math.max(0, value - spread), value + spread)} fill="var(--text)" fillOpacity={0.2} />
        ) : null}
        {isBar ? (
          <path d={box(0, value)} fill={one.pinned ? 'var(--text)' : colourOf(toneOf(one, place))} />
        ) : (
          <path
            d={
              isDot
                ? `M${at(value, middle)}h0`
                : `M${at(value, from - overshoot)}L${at(value, from + height + overshoot)}`
            }
            stroke="var(--text)"
            strokeWidth={isDot ? 6 : 1.5}
            strokeLinecap={isDot ? 'round' : 'butt'}
          />
        )}
        {interval && (
          <path
            d={`M${at(interval[0], middle)}L${at(interval[1], middle)}${interval.map(cap).join('')}`}
            fill="none"
            stroke="var(--text)"
            strokeWidth={1.25}
          />
        )}
      </g>
    );
  };
  const marks = (toPixels: ToPixels): ReactNode =>
    series.flatMap((one) => one.values.map((value, place) => value !== null && markOf(one, value, place, toPixels)));
  const names = (toPixels: ToPixels): ReactNode =>
    x.values.map((name, place) => {
      const [left, bottom] = toPixels([0, place + top]);
      return (
        <text key={name} x={left} y={bottom - 4} fontSize={11} fill="var(--text)">
          {name}
        </text>
      );
    });
  return (
    <Plane
      title={chart.title}
      x={{
        label: y.label,
        max: ticks[ticks.length - 1] - origin,
        ticks: ticks.map((tick) => tick - origin),
        format: (tick) => formatTick(tick + origin, y.percent),
      }}
      y={{
        label: '',
        max: x.values.length,
        down: true,
        named: true,
        ticks: isLong ? [] : x.values.map((_, place) => place + 0.5),
        format: (tick) => String(x.values[Math.floor(tick)]),
      }}
      strokes={marks}
      labels={isLong ? names : undefined}
      tipAt={([, down]) => <ValuesTip chart={chart} place={Math.min(x.values.length - 1, Math.floor(down))} />}
    />
  );
}
