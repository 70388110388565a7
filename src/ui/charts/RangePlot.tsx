/** Draws named ranges, such as those of token IDs, as horizontal bars. */
import { memo, type ReactNode } from 'react';
import { Bar, BarChart, type BarShapeProps, CartesianGrid, Tooltip, XAxis, YAxis } from 'recharts';
import type { RangeChart } from '../../engine/analysis/charts/chart';
import { formatCount } from '../../engine/settings/numbers';
import { AxisTitles, tickText } from './AxisText';
import { AXIS, formatTick, MARGIN, ticksUpTo } from './axes';
import { colourOf } from './colour';
import { sameData } from './same-data';
import { Tip } from './Tip';

/** A range that is too short to see at its true size is drawn this wide. */
const MIN_PIXELS = 3;

export const RangePlot = memo(function RangePlot({ chart }: { chart: RangeChart }): ReactNode {
  const ticks = ticksUpTo(Math.max(chart.x.max ?? 0, ...chart.ranges.map(({ end }) => end)));
  const rows = chart.ranges.map(({ name, start, end, tone }) => ({ name, tone, span: [start, end] }));
  const shape = ({ x, y, width, height, payload }: BarShapeProps): ReactNode => (
    <rect
      className="mark"
      x={x}
      y={y}
      width={Math.max(MIN_PIXELS, width)}
      height={height}
      fill={colourOf(payload.tone)}
    />
  );
  const tipFor = (label: unknown): ReactNode => {
    const range = chart.ranges.find(({ name }) => name === label);
    if (!range) return null;
    if (chart.counts) return <Tip title={range.name} lines={[[chart.x.label, formatCount(range.end)]]} />;
    const span = `${formatCount(range.start)} to ${formatCount(range.end - 1)}`;
    return (
      <Tip
        title={range.name}
        lines={[
          [chart.x.label, span],
          ['Count', formatCount(range.end - range.start)],
        ]}
      />
    );
  };
  return (
    <BarChart
      responsive
      width="100%"
      height="100%"
      layout="vertical"
      data={rows}
      margin={MARGIN}
      aria-label={chart.title}
    >
      <CartesianGrid horizontal={false} stroke="var(--line)" />
      <XAxis
        {...AXIS}
        tick={tickText}
        type="number"
        height={40}
        domain={[0, ticks[ticks.length - 1]]}
        ticks={ticks.filter(Number.isInteger)}
        tickFormatter={(tick: number) => formatTick(tick)}
      />
      <YAxis
        {...AXIS}
        tick={tickText}
        type="category"
        dataKey="name"
        width={Math.min(209, 19 + 6.8 * Math.max(...rows.map(({ name }) => name.length)))}
        interval={0}
        axisLine={false}
        tickLine={false}
      />
      <AxisTitles x={chart.x.label} />
      <Bar dataKey="span" maxBarSize={18} shape={shape} isAnimationActive={false} />
      <Tooltip content={({ label }) => tipFor(label)} cursor={{ fill: 'var(--wash)' }} isAnimationActive={false} />
    </BarChart>
  );
}, sameData);
