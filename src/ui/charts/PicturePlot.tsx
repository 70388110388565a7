import { type ReactNode, useMemo } from 'react';
import type { PictureChart, Point } from '../../engine/analysis/chart';
import { colourOf, ticksUpTo } from './axes';
import { Plane } from './Plane';
import { Tip } from './Tip';

const SHADES = 16;

/** One path for each category or shade, in which equal neighbours are one rectangle. */
function layersOf({ rows, categories }: PictureChart): { key: number; d: string; fill: string; fillOpacity: number }[] {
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

export function PicturePlot({ chart }: { chart: PictureChart }): ReactNode {
  const { rows, categories } = chart;
  const layers = useMemo(() => layersOf(chart), [chart]);
  const axisOf = (label: string, max: number) => ({ label, max, ticks: ticksUpTo(max).filter(Number.isInteger) });
  const tipAt = (point: Point): ReactNode => {
    const [position, row] = point.map(Math.floor);
    const value = rows[row]?.[position];
    return (
      value !== undefined && (
        <Tip
          title={categories?.[value].name ?? `Token ${value}`}
          lines={[
            ['Row', String(row)],
            ['Position', String(position)],
          ]}
        />
      )
    );
  };
  const width = Math.max(1, ...rows.map(({ length }) => length));
  return (
    <Plane
      title={chart.title}
      x={axisOf(chart.x.label, width)}
      y={{ ...axisOf(chart.y.label, rows.length), down: true }}
      tipAt={tipAt}
    >
      {layers.map(({ key, ...layer }) => (
        <path key={key} {...layer} shapeRendering="crispEdges" />
      ))}
    </Plane>
  );
}
