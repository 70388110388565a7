/** Draws the tree by which a grammar derives a row. */
import { groups } from 'd3-array';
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
    const named = nodes
      .map((node, place) => ({ ...node, isLeaf: !parents.has(place) }))
      .filter(({ level }) => room >= 8 || level < levels - 2);
    // A browser lays out one text with many spans several times as fast as a text for each name.
    return groups(named, ({ level, isLeaf }) => `${level} ${isLeaf}`).map(([key, line]) => (
      <text
        key={key}
        y={toPixels(pointOf(line[0]))[1]}
        fontSize={11}
        fontWeight={line[0].isLeaf ? 600 : 400}
        textAnchor="middle"
        dominantBaseline="central"
        fill="var(--text)"
        stroke="var(--surface)"
        strokeWidth={5}
        paintOrder="stroke"
      >
        {line.map((node) => (
          <tspan key={node.x} x={toPixels(pointOf(node))[0]}>
            {node.name}
          </tspan>
        ))}
      </text>
    ));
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
