/** Draws rows of tokens as an image with axes, one pixel for each token. */
import type { ReactNode } from 'react';
import type { PictureChart } from '../../engine/analysis/charts/chart';
import { ticksUpTo } from './axes';
import { Bitmap } from './Bitmap';
import { Plane } from './Plane';
import { Tip } from './Tip';

export function PicturePlot({ chart }: { chart: PictureChart }): ReactNode {
  const { x, y, rows, categories } = chart;
  const step = x.step ?? 1;
  const columns = Math.max(1, Math.ceil((x.max ?? 0) / step), ...rows.map(({ length }) => length));
  const axisOf = (label: string, max: number) => ({ label, max, ticks: ticksUpTo(max).filter(Number.isInteger) });
  return (
    <Plane
      title={chart.title}
      x={axisOf(x.label, columns * step)}
      y={{ ...axisOf(y.label, rows.length), down: true }}
      backdrop={<Bitmap picture={chart} columns={columns} />}
      tipAt={(point) => {
        const [position, row] = point.map(Math.floor);
        const value = rows[row]?.[Math.floor(position / step)];
        const lines = [
          [y.label, String(row)],
          [x.label, String(position)],
        ] as const;
        return value !== undefined && <Tip title={categories?.[value].name ?? `Token ${value}`} lines={lines} />;
      }}
    />
  );
}
