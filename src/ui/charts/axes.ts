/** The style, ticks and number formats that the axes of all charts share. */
import { tickStep, ticks } from 'd3-array';
import type { LabelProps } from 'recharts';
import { formatCompact, formatCount, formatDecimal, formatPercent } from '../../engine/settings/numbers';

export const MARGIN = { top: 8, right: 14, bottom: 0, left: 0 };
export const AXIS = {
  stroke: 'var(--line-strong)',
  tick: { fill: 'var(--text-muted)', fontSize: 11 },
  tickSize: 4,
  tickMargin: 5,
};
const LABEL = { fill: 'var(--text-muted)', fontSize: 11 };

export function xLabel(value: string): LabelProps {
  return { ...LABEL, value, position: 'insideBottom', offset: 2 };
}

export function yLabel(value: string): LabelProps {
  return { ...LABEL, value, angle: -90, position: 'insideLeft', offset: 8, textAnchor: 'middle' };
}

/** Room for the axis's label and its longest tick. */
export function yAxisWidth(labels: readonly string[]): number {
  return 38 + 7 * Math.max(3, ...labels.map(({ length }) => length));
}

/** Formats a number briefly enough for a tick. */
export function formatTick(value: number, percent = false): string {
  return percent ? formatPercent(value) : formatCompact(value);
}

/** Formats a number exactly if it is a count, and otherwise to four digits. */
export function formatValue(value: number, percent = false): string {
  if (percent) return formatPercent(value);
  return Number.isInteger(value) || value >= 1000 ? formatCount(value) : formatDecimal(value, 4);
}

/** The powers of ten that enclose some positive values. */
export function decadesAround(values: readonly number[]): number[] {
  const low = Math.floor(Math.log10(Math.min(...values)));
  const high = Math.max(low + 1, Math.ceil(Math.log10(Math.max(...values))));
  return Array.from({ length: high - low + 1 }, (_, step) => Number(`1e${low + step}`));
}

const MAX_TICK_STEPS = 5;

/** Round ticks from 0 to at least `max`, in five steps at most. */
export function ticksUpTo(max: number): number[] {
  const top = max > 0 ? max : 1;
  // d3 takes the count as a hint and may give up to eight steps, so it is asked for fewer until they fit.
  let count = MAX_TICK_STEPS;
  while (top / tickStep(0, top, count) > MAX_TICK_STEPS) count--;
  const step = tickStep(0, top, count);
  const steps = Math.ceil(top / step - 1e-9);
  // d3 gives no tick past the end of its range, so the range has a step to spare against rounding.
  return ticks(0, (steps + 1) * step, steps + 1).slice(0, steps + 1);
}
