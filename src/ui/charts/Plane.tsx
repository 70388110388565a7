/** A pair of numeric axes with a tooltip, on which the plots that Recharts lacks are drawn. */
import { createContext, memo, type PointerEvent, type ReactNode, use, useRef, useState } from 'react';
import { ComposedChart, usePlotArea, XAxis, type XAxisProps, YAxis, type YAxisProps } from 'recharts';
import type { Point } from '../../engine/analysis/charts/chart';
import { AxisTitles, tickText } from './AxisText';
import { AXIS, formatTick, MARGIN, xAxisHeight, yAxisWidth } from './axes';
import { useHoverAgain } from './hover-again';
import { sameData } from './same-data';
import { TURN_OF, TurnsContext } from './turns';

/** Converts a point from the units of the axes to pixels. */
export type ToPixels = (point: Point) => Point;

interface PlaneAxis {
  readonly label: string;
  readonly max: number;
  readonly ticks: readonly number[];
  /** Whether the ticks are names, which cannot be inferred from their neighbours. */
  readonly named?: boolean;
  format?(tick: number): string;
}

interface PlaneProps {
  readonly title: string;
  readonly x: PlaneAxis;
  /** The vertical axis. With `down`, 0 is at the top. Without ticks, the axis is not drawn. */
  readonly y: PlaneAxis & { readonly down?: boolean };
  /** HTML that fills the space between the axes. */
  readonly backdrop?: ReactNode;
  /** Filled shapes that are drawn in the units of the axes. */
  readonly children?: ReactNode;
  /** Draws the shapes that have a stroke, in pixels. The units of the axes would stretch a stroke with them. */
  strokes?(toPixels: ToPixels): ReactNode;
  /** Draws text and controls, in pixels. */
  labels?(toPixels: ToPixels): ReactNode;
  readonly hasControls?: boolean;
  tipAt?(point: Point): ReactNode;
  onPoint?(point: Point): void;
}

const PlaneContext = createContext<(PlaneProps & { onHover(point?: Point): void }) | undefined>(undefined);

function Surface(): ReactNode {
  const area = usePlotArea();
  const drawn = use(PlaneContext);
  const ground = useRef<SVGRectElement>(null);
  useHoverAgain(ground, 'pointermove', [area, drawn?.x.max, drawn?.y.max]);
  if (!area || !drawn) return null;
  const { x, y, backdrop, children, strokes, labels, onHover } = drawn;
  const scaleX = area.width / x.max;
  const scaleY = ((y.down ? 1 : -1) * area.height) / y.max;
  const originY = y.down ? area.y : area.y + area.height;
  const toPixels: ToPixels = ([atX, atY]) => [area.x + atX * scaleX, originY + atY * scaleY];
  const hover = ({ clientX, clientY }: PointerEvent): void => {
    if (!ground.current) return;
    const { left, top, width, height } = ground.current.getBoundingClientRect();
    const [fromLeft, fromTop] = [(clientX - left) / width, (clientY - top) / height];
    const isInside = [fromLeft, fromTop].every((share) => share >= 0 && share <= 1);
    onHover(isInside ? [fromLeft * x.max, (y.down ? fromTop : 1 - fromTop) * y.max] : undefined);
  };
  return (
    <>
      {backdrop && (
        <foreignObject className="mark" {...area}>
          {backdrop}
        </foreignObject>
      )}
      {children && (
        <g className="mark" transform={`matrix(${scaleX} 0 0 ${scaleY} ${area.x} ${originY})`}>
          {children}
        </g>
      )}
      {strokes && <g className="mark">{strokes(toPixels)}</g>}
      <g onPointerMove={hover} onPointerDown={hover} onPointerLeave={() => onHover(undefined)}>
        <rect ref={ground} {...area} fill="#0000" />
        <g className="labels">{labels?.(toPixels)}</g>
      </g>
    </>
  );
}

interface FrameAxis {
  readonly max: number;
  readonly ticks: number[];
  readonly texts: readonly string[];
  readonly named?: boolean;
}

function frameAxisOf({ max, ticks, named, format = formatTick }: PlaneAxis): FrameAxis {
  const inside = ticks.filter((tick) => tick <= max);
  return { max, named, ticks: inside, texts: inside.map((tick) => format(tick)) };
}

/**
 * Names run upwards, and only a very narrow chart leaves some out. The gap is negative because Recharts measures a
 * name's whole line, which is taller than its letters.
 */
const UPRIGHT_NAMES = { angle: -90, textAnchor: 'end', dx: -4, minTickGap: -4 } as const;

interface FrameProps {
  readonly title: string;
  readonly hasYAxis: boolean;
  readonly hasControls?: boolean;
}

function axisOf({ max, ticks, texts }: FrameAxis): XAxisProps & YAxisProps {
  return {
    ...AXIS,
    tick: tickText,
    type: 'number',
    domain: [0, max],
    ticks,
    interval: 'equidistantPreserveStart',
    tickFormatter: (tick: number) => texts[ticks.indexOf(tick)] ?? '',
  };
}

const Across = memo(function Across(x: FrameAxis): ReactNode {
  return (
    <XAxis
      {...axisOf(x)}
      dataKey="x"
      height={xAxisHeight(x.texts, x.named)}
      minTickGap={10}
      {...(x.named && UPRIGHT_NAMES)}
    />
  );
}, sameData);

const Upright = memo(function Upright({ down, ...y }: FrameAxis & { readonly down?: boolean }): ReactNode {
  return (
    <YAxis
      {...axisOf(y)}
      {...(y.named && { interval: 0 })}
      dataKey="y"
      hide={y.ticks.length === 0}
      reversed={down}
      width={yAxisWidth(y.texts)}
    />
  );
}, sameData);

/** The parts of the plane, which a new one gets over several turns. Each axis is drawn again only if it has changed. */
function Parts(): ReactNode {
  const [plane, turns] = [use(PlaneContext), use(TurnsContext)];
  if (!plane) return null;
  const [x, y] = [plane.x, plane.y].map(frameAxisOf);
  return (
    <>
      {turns >= TURN_OF.xAxis && <Across {...x} />}
      {turns >= TURN_OF.yAxis && (
        <>
          <Upright {...y} down={plane.y.down} />
          <AxisTitles x={plane.x.label} y={y.ticks.length > 0 ? plane.y.label : undefined} />
          <Surface />
        </>
      )}
    </>
  );
}

/** Recharts recomputes everything when its own props change, so the parts get theirs by context. */
const Frame = memo(function Frame({ title, hasYAxis, hasControls }: FrameProps): ReactNode {
  return (
    <ComposedChart
      responsive
      width="100%"
      height="100%"
      data={[{ x: 0, y: 0 }]}
      margin={hasYAxis ? MARGIN : { ...MARGIN, left: MARGIN.right }}
      accessibilityLayer={false}
      role={hasControls ? 'group' : 'img'}
      aria-label={title}
    >
      <Parts />
    </ComposedChart>
  );
});

/** Two numeric axes from 0, with anything drawn between them and a tooltip that follows the pointer. */
export function Plane(props: PlaneProps): ReactNode {
  const { title, x, y, hasControls, tipAt, onPoint } = props;
  const [hovered, setHovered] = useState<Point>();
  const onHover = (point?: Point): void => {
    if (tipAt) setHovered(point);
    if (point) onPoint?.(point);
  };
  return (
    <PlaneContext value={{ ...props, onHover }}>
      <Frame title={title} hasYAxis={y.ticks.some((tick) => tick <= y.max)} hasControls={hasControls} />
      {hovered && <div className={hovered[0] < x.max / 2 ? 'plane-tip right' : 'plane-tip'}>{tipAt?.(hovered)}</div>}
    </PlaneContext>
  );
}
