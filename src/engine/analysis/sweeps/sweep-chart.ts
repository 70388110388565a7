/** Plots one statistic across the variants of a sweep. */
import type { Design } from '../../design/design';
import { labelOfPath, labelOfValue, picksRelationship } from '../../design/labels';
import { EXACT } from '../charts/basis';
import type { SeriesChart } from '../charts/chart';
import { DISTINCT_TONES } from '../charts/tones';
import type { VariantFigures } from './sweep-preview';

/** Values that span this factor get a logarithmic axis. */
const WIDE_RANGE = 20;
/** A statistic that moves by less than this share of its size looks flat, and may differ only by its sample. */
const CLEAR_CHANGE = 0.2;

/** The x axis for a swept setting. Seeds and relationships are treated as categories, though they look like numbers. */
export function sweepAxisOf(path: string, label: string, given: readonly unknown[]): SeriesChart['x'] {
  if (/(^|\.)seed$/.test(path) || picksRelationship(path) || !given.every((value) => typeof value === 'number'))
    return { label, values: given.map(String) };
  const values = given.toSorted((a, b) => a - b);
  const isWide = values[0] > 0 && values[values.length - 1] >= WIDE_RANGE * values[0];
  return { label, values, scale: isWide ? 'log' : 'linear', discrete: true };
}

/** The same axis, with options, switches and relationships called as the form calls them. */
export function withValueLabels(path: string, x: SeriesChart['x'], design: Design): SeriesChart['x'] {
  return {
    ...x,
    values: x.values.map((value) => (typeof value === 'number' ? value : labelOfValue(path, value, design))),
  };
}

/** The first statistic that the sweep changes clearly, or else the first that it changes at all. */
export function informativeStatistic(variants: readonly VariantFigures[]): string {
  const [{ figures }] = variants;
  const changingBy = (share: number) =>
    figures.find(({ id }) => {
      const values = variants.map((variant) => variant.figures.find((figure) => figure.id === id)?.value ?? 0);
      return Math.max(...values) - Math.min(...values) > share * Math.max(...values);
    });
  return (changingBy(CLEAR_CHANGE) ?? changingBy(0) ?? figures[0]).id;
}

/** One statistic against the first swept setting, with a line for each value of the second. */
export function sweepChart(design: Design, variants: readonly VariantFigures[], id: string): SeriesChart {
  const keys = Object.keys(design.sweep);
  const valuesAt = (place: number): unknown[] => [...new Set(variants.map(({ values }) => values[place]))];
  const figureOf = (variant?: VariantFigures) => variant?.figures.find((figure) => figure.id === id);
  const { label = id, unit, percent } = variants.map(figureOf).find(Boolean) ?? {};
  const labels = keys.map(labelOfPath);
  const [x, lines] = [sweepAxisOf(keys[0], labels[0], valuesAt(0)), valuesAt(1)];
  const variantAt = (first: unknown, second: unknown): VariantFigures | undefined =>
    variants.find(({ values }) => String(values[0]) === String(first) && values[1] === second);
  return {
    type: 'series',
    id: 'sweep',
    title: `${label} by ${labels.map((one) => `“${one}”`).join(' and ')}`,
    reading: 'Each dot is one dataset of the download.',
    basis: variants.some(({ sampled }) => sampled) ? 'From a sample of each variant' : EXACT,
    x: withValueLabels(keys[0], x, design),
    y: { label: unit ? `${label} (${unit})` : label, percent },
    series: lines.map((line, place) => ({
      name: keys.length > 1 ? `${labels[1]} ${labelOfValue(keys[1], line, design)}` : label,
      mark: 'line',
      tone: lines.length <= DISTINCT_TONES.length ? DISTINCT_TONES[place] : 'plain',
      values: x.values.map((value) => figureOf(variantAt(value, line))?.value ?? null),
    })),
  };
}
