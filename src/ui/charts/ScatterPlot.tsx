/** Draws rows as dots, over the regions that the curriculum's stages select. */
import type { ReactNode } from 'react';
import type { Point, ScatterChart } from '../../engine/analysis/charts/chart';
import { formatTick, formatValue, ticksUpTo } from './axes';
import { colourOf } from './colour';
import { Plane, type ToPixels } from './Plane';
import { RegionControls } from './RegionControls';
import { Tip } from './Tip';

const LABEL_PIXELS = 14;

function Dots({ points, colour }: { points: readonly Point[]; colour: string }): ReactNode {
  const path = points.map((point) => `M${point}h0`).join('');
  return <path d={path} stroke={colour} strokeOpacity={0.7} strokeWidth={3} strokeLinecap="round" />;
}

export function ScatterPlot({ chart }: { chart: ScatterChart }): ReactNode {
  const { x, y, points, strays, regions } = chart;
  // A plane's axis starts at 0, so heights are counted from the lowest that the chart shows.
  const bottom = y.min ?? 0;
  const height = y.max - bottom;
  const fromBottom =
    (toPixels: ToPixels): ToPixels =>
    ([atX, atY]) =>
      toPixels([atX, atY - bottom]);
  const tipAt = ([atX, atY]: Point): ReactNode => {
    const distance = ([pointX, pointY]: Point): number =>
      Math.hypot((pointX - atX) / x.max, (pointY - bottom - atY) / height);
    const nearest = [...points, ...strays].reduce((best, point) => (distance(point) < distance(best) ? point : best));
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
  const names = (toPixels: ToPixels): ReactNode => {
    const taken: Point[] = [];
    return regions.map(({ name, outline }) => {
      let [right, base] = toPixels(outline[outline.length / 2 - 1]);
      // The name of a region with no height at the top would leave the plot.
      base = Math.max(base, toPixels([0, y.max])[1] + LABEL_PIXELS);
      while (taken.some(([otherX, otherY]) => Math.abs(otherY - base) < LABEL_PIXELS && Math.abs(otherX - right) < 60))
        base -= LABEL_PIXELS;
      taken.push([right, base]);
      return (
        <text
          key={name}
          x={right - 4}
          y={base - 4}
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
  const strokes = (toPixels: ToPixels): ReactNode => (
    <>
      {regions.map(({ name, tone, outline }) => (
        <polygon
          key={name}
          points={outline.map(toPixels).join(' ')}
          fill={colourOf(tone)}
          fillOpacity={0.12}
          stroke={colourOf(tone)}
        />
      ))}
      <Dots points={points.map(toPixels)} colour={colourOf('plain')} />
      <Dots points={strays.map(toPixels)} colour="var(--danger)" />
    </>
  );
  return (
    <Plane
      title={chart.title}
      x={{ ...x, ticks: ticksUpTo(x.max) }}
      y={{ ...y, max: height, ticks: ticksUpTo(height), format: (tick) => formatTick(tick + bottom) }}
      labels={(toPixels) => (
        <>
          {names(fromBottom(toPixels))}
          <RegionControls regions={regions} toPixels={fromBottom(toPixels)} />
        </>
      )}
      hasControls={regions.some(({ handles }) => handles.length > 0)}
      strokes={(toPixels) => strokes(fromBottom(toPixels))}
      tipAt={tipAt}
    />
  );
}
