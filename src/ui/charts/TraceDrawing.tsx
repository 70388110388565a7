/** Draws one row of a task, with arrows from an answer to the tokens that decide it. */
import { type PointerEvent, type ReactNode, useMemo } from 'react';
import type { Point } from '../../engine/analysis/charts/chart';
import { MARKS } from '../../engine/sequences/marks';
import type { Span } from '../../engine/sequences/pictures';
import { Bitmap } from './Bitmap';
import { colourOf } from './colour';
import { excerptOf } from './excerpt';

const CHARACTER_PIXELS = 6.7;
const CELL_PADDING = 5;
const CELL_HEIGHT = 24;
const OVERVIEW_HEIGHT = 14;
const LINK_HEIGHT = 22;
const TEXT = { fontSize: 11, textAnchor: 'middle', dominantBaseline: 'central', fontFamily: 'var(--mono)' } as const;

const ignore = (event: PointerEvent): void => event.stopPropagation();

interface Props {
  readonly words: readonly string[];
  readonly marks: readonly number[];
  /** The span of the answer, followed by the spans that decide it. */
  readonly spans: readonly Span[];
  toPixels(point: Point): Point;
}

/** An arrow over the row from each place to the next. */
function Arrows({ places, base, ceiling }: { places: readonly number[]; base: number; ceiling: number }): ReactNode {
  const arcs = places.slice(1).map((to, step) => {
    const rise = Math.min(1.3 * (base - ceiling), 16 + Math.abs(to - places[step]) / 4);
    return `M${places[step]},${base}c0,${-rise} ${to - places[step]},${-rise} ${to - places[step]},-4`;
  });
  const heads = places.slice(1).map((to) => `M${to - 3.5},${base - 8}h7l-3.5,7z`);
  return (
    <>
      <path d={arcs.join('')} fill="none" stroke="var(--text)" strokeWidth={1.25} strokeOpacity={0.7} />
      <path d={heads.join('')} fill="var(--text)" />
    </>
  );
}

/** A row's words, with arrows through the spans. A long row shows an excerpt, linked to a strip of all of it below. */
export function TraceDrawing({ words, marks, spans, toPixels }: Props): ReactNode {
  const [[left, ceiling], [right, floor]] = [toPixels([0, 1]), toPixels([words.length, 0])];
  const wordPixels = CELL_PADDING + CHARACTER_PIXELS * Math.max(2, ...words.map(({ length }) => length));
  const cells = excerptOf(words.length, spans, Math.floor((right - left) / wordPixels));
  const width = (right - left) / cells.length;
  const isWhole = cells.length === words.length;
  const overviewTop = floor - OVERVIEW_HEIGHT;
  const top = (isWhole ? floor - 4 : overviewTop - LINK_HEIGHT) - CELL_HEIGHT;
  const inExcerpt = (position: number): number => left + width * cells.filter(([start]) => start < position).length;
  const inRow = (position: number): number => toPixels([position, 0])[0];
  const picture = useMemo(() => ({ rows: [marks], categories: MARKS }), [marks]);
  const linkOf = ([start, end]: Span): string =>
    `M${inExcerpt(start)},${top + CELL_HEIGHT}H${inExcerpt(end)}L${inRow(end)},${overviewTop}V${floor}H${inRow(start)}V${overviewTop}z`;
  return (
    <>
      {cells.map(([start, end], place) => (
        <g key={start} transform={`translate(${left + place * width} ${top})`}>
          {end - start === 1 && (
            <rect
              className="mark"
              x={0.5}
              width={Math.max(1, width - 1)}
              height={CELL_HEIGHT}
              rx={3}
              fill={colourOf(MARKS[marks[start]].tone)}
              fillOpacity={0.3}
            />
          )}
          {width > 0.6 * wordPixels && (
            <text
              {...TEXT}
              x={width / 2}
              y={CELL_HEIGHT / 2}
              fontSize={11 * Math.min(1, width / wordPixels)}
              fill="var(--text)"
            >
              {end - start === 1 ? words[start] : '…'}
            </text>
          )}
        </g>
      ))}
      {spans.map(([start, end]) => (
        <rect
          key={start}
          x={inExcerpt(start)}
          y={top}
          width={inExcerpt(end) - inExcerpt(start)}
          height={CELL_HEIGHT}
          rx={4}
          fill="none"
          stroke="var(--text)"
          strokeWidth={1.5}
        />
      ))}
      <Arrows
        places={spans.map(([start, end]) => (inExcerpt(start) + inExcerpt(end)) / 2)}
        base={top}
        ceiling={ceiling}
      />
      {!isWhole && (
        <>
          <foreignObject className="strip" x={left} y={overviewTop} width={right - left} height={OVERVIEW_HEIGHT}>
            <Bitmap picture={picture} />
          </foreignObject>
          <path d={spans.map(linkOf).join('')} fill="var(--text)" fillOpacity={0.16} />
          {/* The excerpt is not on the axis' scale, and would slip away under a pointer that chose by it. */}
          <rect
            x={left}
            y={ceiling}
            width={right - left}
            height={top + CELL_HEIGHT - ceiling}
            fill="#0000"
            pointerEvents="all"
            onPointerMove={ignore}
            onPointerDown={ignore}
          />
        </>
      )}
    </>
  );
}
