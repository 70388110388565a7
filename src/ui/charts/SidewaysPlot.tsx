/** Draws series over named categories as horizontal bars. */
import type { ReactNode } from 'react';
import type { Point, Series, SeriesChart } from '../../engine/analysis/charts/chart';
import { formatTick, ticksUpTo } from './axes';
import { colourOf } from './colour';
import { Plane } from './Plane';
import { highestOf, toneOf, ValuesTip } from './series';

/** Longer names stand above their bars, since beside them they would take most of a narrow chart. */
const MAX_AXIS_NAME = 20;
const AXIS_PIXELS = 56;

const hasLongNames = ({ x }: SeriesChart): boolean => x.values.some((name) => String(name).length > MAX_AXIS_NAME);

export const sidewaysPixels = (chart: SeriesChart): number =>
  AXIS_PIXELS + chart.x.values.length * (hasLongNames(chart) ? 36 : 21);

/** Bars for named categories, each of which keeps its name however narrow the chart is. */
export function SidewaysPlot({ chart }: { chart: SeriesChart }): ReactNode {
  const { x, y, series } = chart;
  const ticks = ticksUpTo(highestOf(chart));
  const isLong = hasLongNames(chart);
  const [top, height] = isLong ? [0.48, 0.42] : [0.16, 0.68];
  const bars = series.filter(({ mark }) => mark === 'bar');
  const markOf = (one: Series, value: number, place: number): ReactNode => {
    const key = `${one.name} ${place}`;
    const [from, spread] = [place + top, one.spreads?.[place]];
    if (one.mark === 'bar') {
      const share = height / bars.length;
      const fill = one.pinned ? 'var(--text)' : colourOf(toneOf(one, place));
      return <rect key={key} x={0} width={value} y={from + bars.indexOf(one) * share} height={share} fill={fill} />;
    }
    const isDot = one.mark === 'dot';
    const start = Math.max(0, value - (spread ?? 0));
    return (
      <g key={key}>
        {Boolean(spread) && (
          <rect
            x={start}
            width={value + (spread ?? 0) - start}
            y={from}
            height={height}
            fill="var(--text)"
            fillOpacity={0.2}
          />
        )}
        <path
          d={isDot ? `M${value},${from + height / 2}h0` : `M${value},${from - 0.08}v${height + 0.16}`}
          stroke="var(--text)"
          strokeWidth={isDot ? 6 : 1.5}
          strokeLinecap={isDot ? 'round' : 'butt'}
          vectorEffect="non-scaling-stroke"
        />
      </g>
    );
  };
  const names = (toPixels: (point: Point) => Point): ReactNode =>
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
      x={{ label: y.label, max: ticks[ticks.length - 1], ticks, format: (tick) => formatTick(tick, y.percent) }}
      y={{
        label: '',
        max: x.values.length,
        down: true,
        ticks: isLong ? [] : x.values.map((_, place) => place + 0.5),
        format: (tick) => String(x.values[Math.floor(tick)]),
      }}
      labels={isLong ? names : undefined}
      tipAt={([, row]) => <ValuesTip chart={chart} place={Math.min(x.values.length - 1, Math.floor(row))} />}
    >
      {series.flatMap((one) => one.values.map((value, place) => value !== null && markOf(one, value, place)))}
    </Plane>
  );
}
