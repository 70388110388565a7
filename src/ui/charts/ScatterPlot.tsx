import type { ReactNode } from 'react';
import type { Point, ScatterChart } from '../../engine/analysis/chart';
import { colourOf, formatValue, ticksUpTo } from './axes';
import { Plane } from './Plane';
import { Tip } from './Tip';

const LABEL_PIXELS = 14;

export function ScatterPlot({ chart }: { chart: ScatterChart }): ReactNode {
  const { x, y, points, regions } = chart;
  const tipAt = ([atX, atY]: Point): ReactNode => {
    const distance = ([pointX, pointY]: Point): number => Math.hypot((pointX - atX) / x.max, (pointY - atY) / y.max);
    const nearest = points.reduce((best, point) => (distance(point) < distance(best) ? point : best));
    return (
      <Tip
        title="Nearest row"
        lines={[
          [x.label, formatValue(nearest[0])],
          [y.label, formatValue(nearest[1])],
        ]}
      />
    );
  };
  // A name stands in the lower right corner of its region, and moves up if another is there.
  const labels = (toPixels: (point: Point) => Point): ReactNode => {
    const taken: Point[] = [];
    return regions.map(({ name, outline }) => {
      let [right, bottom] = toPixels(outline[outline.length / 2 - 1]);
      while (
        taken.some(([otherX, otherY]) => Math.abs(otherY - bottom) < LABEL_PIXELS && Math.abs(otherX - right) < 60)
      )
        bottom -= LABEL_PIXELS;
      taken.push([right, bottom]);
      return (
        <text
          key={name}
          x={right - 4}
          y={bottom - 4}
          textAnchor="end"
          fontSize={11}
          fontWeight={600}
          fill="var(--text)"
          stroke="var(--surface)"
          strokeWidth={3}
          paintOrder="stroke"
        >
          {name}
        </text>
      );
    });
  };
  return (
    <Plane
      title={chart.title}
      x={{ ...x, ticks: ticksUpTo(x.max) }}
      y={{ ...y, ticks: ticksUpTo(y.max) }}
      labels={labels}
      tipAt={tipAt}
    >
      <path
        d={points.map((point) => `M${point}h0`).join('')}
        stroke={colourOf('plain')}
        strokeOpacity={0.6}
        strokeWidth={3}
        strokeLinecap="round"
        vectorEffect="non-scaling-stroke"
      />
      {regions.map(({ name, outline }) => (
        <polygon
          key={name}
          points={outline.join(' ')}
          fill="var(--text)"
          fillOpacity={0.05}
          stroke="var(--text)"
          vectorEffect="non-scaling-stroke"
        />
      ))}
    </Plane>
  );
}
