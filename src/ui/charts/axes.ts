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
export function yAxisWidth(ticks: readonly string[]): number {
  return 38 + 7 * Math.max(3, ...ticks.map(({ length }) => length));
}

/** Short enough for a tick. */
export function formatTick(value: number, percent = false): string {
  return percent ? formatPercent(value) : formatCompact(value);
}

/** Exact for counts, and to four digits otherwise. */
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

/** Round ticks from 0 to at least `max`, five steps at most. */
export function ticksUpTo(max: number): number[] {
  const top = max > 0 ? max : 1;
  const decade = 10 ** Math.floor(Math.log10(top / 5));
  const step = decade * ([1, 2, 5].find((multiple) => top / (multiple * decade) <= 5) ?? 10);
  return Array.from({ length: Math.ceil(top / step - 1e-9) + 1 }, (_, tick) => Number((tick * step).toPrecision(12)));
}
