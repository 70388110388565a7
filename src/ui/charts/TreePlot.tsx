/** Draws the tree by which a grammar derives a row. */
import type { ReactNode } from 'react';
import type { Point, TreeChart } from '../../engine/analysis/charts/chart';
import { ticksUpTo } from './axes';
import { Plane, type ToPixels } from './Plane';
import { Tip } from './Tip';

export function TreePlot({ chart: { title, x, nodes, leaves } }: { chart: TreeChart }): ReactNode {
  const levels = Math.max(...nodes.map(({ level }) => level)) + 1;
  const pointOf = ({ x, level }: TreeChart['nodes'][number]): Point => [x, level + 0.5];
  const edges = (toPixels: ToPixels): ReactNode => {
    const pixelsAt = (place: number): Point => toPixels(pointOf(nodes[place]));
    const lines = nodes.map(({ parent }, place) => (parent === null ? '' : `M${pixelsAt(parent)}L${pixelsAt(place)}`));
    return <path d={lines.join('')} stroke="var(--pattern)" fill="none" />;
  };
  const labels = (toPixels: ToPixels): ReactNode => {
    // Where names would overlap, only the tooltip gives them.
    const room = toPixels([1, 0])[0] - toPixels([0, 0])[0];
    const parents = new Set(nodes.map(({ parent }) => parent));
    return nodes.map((node, place) => {
      if (room < 8 && node.level >= levels - 2) return null;
      const [x, y] = toPixels(pointOf(node));
      return (
        <text
          key={`${node.level} ${node.x}`}
          x={x}
          y={y}
          fontSize={11}
          fontWeight={parents.has(place) ? 400 : 600}
          textAnchor="middle"
          dominantBaseline="central"
          fill="var(--text)"
          stroke="var(--surface)"
          strokeWidth={5}
          paintOrder="stroke"
        >
          {node.name}
        </text>
      );
    });
  };
  const tipAt = ([x, y]: Point): ReactNode => {
    const [nearest] = nodes
      .filter(({ level }) => level === Math.floor(y))
      .sort((a, b) => Math.abs(a.x - x) - Math.abs(b.x - x));
    const parts = nodes.filter(({ parent }) => parent === nodes.indexOf(nearest)).map(({ name }) => name);
    return nearest && <Tip title={nearest.name} lines={parts.length > 0 ? [['Gives', parts.join(' ')]] : []} />;
  };
  const y = {
    label: 'Level',
    max: levels,
    down: true,
    ticks: Array.from({ length: levels }, (_, level) => level + 0.5),
    format: (tick: number) => String(Math.floor(tick)),
  };
  return (
    <Plane
      title={title}
      x={{ label: x.label, max: leaves, ticks: ticksUpTo(leaves).filter(Number.isInteger) }}
      y={y}
      labels={labels}
      strokes={edges}
      tipAt={tipAt}
    />
  );
}
