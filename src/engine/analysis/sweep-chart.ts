import { EXACT, type SeriesChart, type Tone } from './chart';
import type { VariantFigures } from './sweep-preview';

const TONES: readonly Tone[] = ['plain', 'pattern', 'noise', 'theme', 'control'];

/** One statistic against the first swept setting, with a line for each value of the second. */
export function sweepChart(keys: readonly string[], variants: readonly VariantFigures[], id: string): SeriesChart {
  const valuesAt = (place: number): string[] => [...new Set(variants.map(({ values }) => String(values[place])))];
  const figureOf = ({ figures }: VariantFigures) => figures.find((figure) => figure.id === id);
  const { label = id, unit } = variants.map(figureOf).find(Boolean) ?? {};
  const lines = valuesAt(1);
  return {
    type: 'series',
    id: 'sweep',
    title: `${label} by ${keys.join(' and ')}`,
    reading: 'Each dot is one bundle of the download. The values are evenly spaced, in the order given.',
    basis: variants.some(({ sampled }) => sampled) ? 'Measured statistics are from a sample of each variant' : EXACT,
    x: { label: keys[0], values: valuesAt(0) },
    y: { label: unit ? `${label} (${unit})` : label },
    series: lines.map((line, place) => ({
      name: keys.length > 1 ? `${keys[1]} ${line}` : label,
      mark: 'line',
      tone: lines.length <= TONES.length ? TONES[place] : 'plain',
      values: variants.filter(({ values }) => String(values[1]) === line).map((one) => figureOf(one)?.value ?? null),
    })),
  };
}
