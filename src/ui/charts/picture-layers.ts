import type { Thumbnail } from '../../engine/analysis/thumbnail';
import { colourOf } from './axes';

const SHADES = 16;

/** One path for each category or shade, in which equal neighbours are one rectangle. */
export function layersOf({
  rows,
  categories,
}: Thumbnail): { key: number; d: string; fill: string; fillOpacity: number }[] {
  const highest = rows.reduce((most, row) => Math.max(most, ...row), 1);
  const layerOf = (value: number): number =>
    categories ? value : Math.round((Math.max(0, value) / highest) * (SHADES - 1));
  const paths = new Map<number, string>();
  for (const [y, row] of rows.entries()) {
    for (let start = 0, end = 0; start < row.length; start = end) {
      const layer = layerOf(row[start]);
      while (end < row.length && layerOf(row[end]) === layer) end++;
      paths.set(layer, `${paths.get(layer) ?? ''}M${start} ${y}H${end}v1H${start}z`);
    }
  }
  return Array.from(paths, ([key, d]) => {
    if (!categories) return { key, d, fill: 'var(--text)', fillOpacity: 0.06 + (0.8 * key) / (SHADES - 1) };
    const { tone } = categories[key];
    return { key, d, fill: colourOf(tone), fillOpacity: tone === 'grammar' ? 0.25 : 1 };
  });
}
