/** The text of axes. Recharts' own measures each label in order to wrap it, which lays out the page once for each. */
import type { ReactNode } from 'react';
import { useChartHeight, usePlotArea } from 'recharts';
import { AXIS_TEXT } from './axes';

/** How far a line's baseline is below its top or its middle, in ems. */
const BASELINE_BELOW = { start: 0.71, middle: 0.355, end: 0 };
/** How far the titles' baselines are from the left and the bottom edge of the chart. */
const TITLE_INSET = { left: 12, bottom: 3 };

/** The part of what Recharts says about a tick that its text needs. */
interface TickProps {
  /** Recharts finds a tick by this class, to read the font in which it measures whether ticks would touch. */
  readonly className?: string;
  readonly x: number | string;
  readonly y: number | string;
  readonly textAnchor: 'start' | 'middle' | 'end' | 'inherit';
  readonly verticalAnchor: keyof typeof BASELINE_BELOW;
  readonly angle?: number;
  readonly dx?: number | string;
  readonly index: number;
  readonly payload: { readonly value: unknown };
  tickFormatter?(value: unknown, index: number): string;
}

/** Draws one tick's text, as the `tick` of an axis. */
export function tickText({ x, y, textAnchor, verticalAnchor, angle, dx = 0, ...tick }: TickProps): ReactNode {
  const { className, index, payload, tickFormatter = String } = tick;
  const left = Number(x) + Number(dx);
  return (
    <text
      {...AXIS_TEXT}
      className={className}
      x={left}
      y={Number(y) + BASELINE_BELOW[verticalAnchor] * AXIS_TEXT.fontSize}
      textAnchor={textAnchor}
      transform={angle ? `rotate(${angle} ${left} ${y})` : undefined}
    >
      {tickFormatter(payload.value, index)}
    </text>
  );
}

/** The titles of both axes. An empty one is left out. */
export function AxisTitles({ x, y }: { x: string; y?: string }): ReactNode {
  const [area, height] = [usePlotArea(), useChartHeight()];
  if (!area || !height) return null;
  const style = { ...AXIS_TEXT, className: 'axis-title', textAnchor: 'middle' } as const;
  return (
    <>
      <text {...style} x={area.x + area.width / 2} y={height - TITLE_INSET.bottom}>
        {x}
      </text>
      {y && (
        <text {...style} x={-(area.y + area.height / 2)} y={TITLE_INSET.left} transform="rotate(-90)">
          {y}
        </text>
      )}
    </>
  );
}
