import { createContext, memo, type PointerEvent, type ReactNode, use, useState } from 'react';
import { ComposedChart, usePlotArea, XAxis, YAxis } from 'recharts';
import type { Point } from '../../engine/analysis/chart';
import { AXIS, formatTick, MARGIN, xLabel, yAxisWidth, yLabel } from './axes';
import { sameData } from './same-data';

interface PlaneAxis {
  readonly label: string;
  readonly max: number;
  readonly ticks: readonly number[];
  format?(tick: number): string;
}

interface PlaneProps {
  readonly title: string;
  readonly x: PlaneAxis;
  /** With `down`, 0 is at the top. */
  readonly y: PlaneAxis & { readonly down?: boolean };
  /** Drawn in the units of the axes. */
  readonly children: ReactNode;
  /** Drawn in pixels, for text. */
  labels?(toPixels: (point: Point) => Point): ReactNode;
  tipAt(point: Point): ReactNode;
}

const Drawn = createContext<(PlaneProps & { onHover(point?: Point): void }) | undefined>(undefined);

function Surface(): ReactNode {
  const area = usePlotArea();
  const drawn = use(Drawn);
  if (!area || !drawn) return null;
  const { x, y, children, labels, onHover } = drawn;
  const scaleX = area.width / x.max;
  const scaleY = ((y.down ? 1 : -1) * area.height) / y.max;
  const originY = y.down ? area.y : area.y + area.height;
  const hover = ({ currentTarget, clientX, clientY }: PointerEvent): void => {
    const { left, top, width, height } = currentTarget.getBoundingClientRect();
    const fromTop = (clientY - top) / height;
    onHover([((clientX - left) / width) * x.max, (y.down ? fromTop : 1 - fromTop) * y.max]);
  };
  return (
    <>
      <g className="mark" transform={`matrix(${scaleX} 0 0 ${scaleY} ${area.x} ${originY})`}>
        {children}
      </g>
      {labels?.(([atX, atY]) => [area.x + atX * scaleX, originY + atY * scaleY])}
      <rect {...area} fill="#0000" onPointerMove={hover} onPointerLeave={() => onHover(undefined)} />
    </>
  );
}

interface FrameAxis {
  readonly label: string;
  readonly max: number;
  readonly ticks: number[];
  readonly texts: readonly string[];
}

function frameAxisOf({ label, max, ticks, format = formatTick }: PlaneAxis): FrameAxis {
  const inside = ticks.filter((tick) => tick <= max);
  return { label, max, ticks: inside, texts: inside.map((tick) => format(tick)) };
}

interface FrameProps {
  readonly title: string;
  readonly x: FrameAxis;
  readonly y: FrameAxis;
  readonly down?: boolean;
}

/** Drawn again only when the axes change. The surface gets its content by context. */
const Frame = memo(function Frame({ title, x, y, down }: FrameProps): ReactNode {
  const axisOf = ({ max, ticks, texts }: FrameAxis) =>
    ({
      ...AXIS,
      type: 'number',
      domain: [0, max],
      ticks,
      interval: 'equidistantPreserveStart',
      tickFormatter: (tick: number) => texts[ticks.indexOf(tick)] ?? '',
    }) as const;

  return (
    <ComposedChart
      responsive
      width="100%"
      height="100%"
      data={[{ x: 0, y: 0 }]}
      margin={MARGIN}
      accessibilityLayer={false}
      role="img"
      aria-label={title}
    >
      <XAxis {...axisOf(x)} dataKey="x" height={40} minTickGap={10} label={xLabel(x.label)} />
      <YAxis {...axisOf(y)} dataKey="y" reversed={down} width={yAxisWidth(y.texts)} label={yLabel(y.label)} />
      <Surface />
    </ComposedChart>
  );
}, sameData);

/** Two numeric axes from 0, with anything drawn between them and a tooltip that follows the pointer. */
export function Plane(props: PlaneProps): ReactNode {
  const { title, x, y, tipAt } = props;
  const [hovered, setHovered] = useState<Point>();
  return (
    <Drawn value={{ ...props, onHover: setHovered }}>
      <Frame title={title} x={frameAxisOf(x)} y={frameAxisOf(y)} down={y.down} />
      {hovered && <div className={hovered[0] < x.max / 2 ? 'plane-tip right' : 'plane-tip'}>{tipAt(hovered)}</div>}
    </Drawn>
  );
}
