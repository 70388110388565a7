import { type ReactNode, useMemo } from 'react';
import type { PictureChart, Point } from '../../engine/analysis/chart';
import { ticksUpTo } from './axes';
import { Plane } from './Plane';
import { layersOf } from './picture-layers';
import { Tip } from './Tip';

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
