/** The style, ticks and number formats that the axes of all charts share. */
import { tickStep } from 'd3-array';
import { cutAt } from '../../engine/settings/message-text';
import { formatCompact, formatCount, formatDecimal, formatPercent } from '../../engine/settings/numbers';

/** The right margin holds half of a last tick such as `100%`, which Recharts would otherwise leave out. */
export const MARGIN = { top: 8, right: 18, bottom: 0, left: 0 };
export const AXIS_TEXT = { fill: 'var(--text-muted)', fontSize: 11 };
export const AXIS = {
  stroke: 'var(--line-strong)',
  tickSize: 4,
  tickMargin: 5,
  // Every axis is given its ticks. Recharts would still choose some, in slow decimal arithmetic.
  niceTicks: 'none',
} as const;

/** Room for the axis's label and its longest tick. */
export function yAxisWidth(labels: readonly string[]): number {
  return 38 + 7 * Math.max(3, ...labels.map(({ length }) => length));
}

/** Room for the axis's label and its ticks. Names run upwards, and so need more. */
export function xAxisHeight(labels: readonly string[], areNames = false): number {
  return areNames ? 28 + 6 * Math.max(...labels.map(({ length }) => length)) : 40;
}

const MAX_TICK_NAME = 22;

export const shortName = (name: string): string => cutAt(name, MAX_TICK_NAME);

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

/** Round ticks from `min` or less to `max` or more, in about five steps. `min` is at most 0, and `max` at least 0. */
export function ticksBetween(min: number, max: number): number[] {
  const top = max > min ? max : 1;
  // d3 takes the count as a hint and may give up to eight steps, so it is asked for fewer until they fit.
  let count = MAX_TICK_STEPS;
  while ((top - min) / tickStep(min, top, count) > MAX_TICK_STEPS) count--;
  const step = tickStep(min, top, count);
  const [first, last] = [Math.floor(min / step + 1e-9), Math.ceil(top / step - 1e-9)];
  // Rounding to 12 digits turns 3 × 0.1 into 0.3.
  return Array.from({ length: last - first + 1 }, (_, place) => Number(((first + place) * step).toPrecision(12)));
}

/** Round ticks from 0 to at least `max`, in five steps at most. */
export const ticksUpTo = (max: number): number[] => ticksBetween(0, max);
