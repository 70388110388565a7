/**
 * The chart that is particular to a generator: its own picture, or a row in which answers are traced to their causes.
 */
import type { SequencesDataset } from '../../sequences/dataset';
import { soleGenerator } from '../../sequences/design-generators';
import { MAX_LEAVES, type Picture, type TreeNode } from '../../sequences/pictures';
import { countOf, formatCount } from '../../settings/numbers';
import { indexesUpTo } from '../charts/bins';
import type { Chart, TreeChart } from '../charts/chart';
import { sampleOf } from './sample-rows';

const MAX_TRACED_TOKENS = 4096;
/** The longest of this many first rows is drawn, since a short one may be trivial. */
const CANDIDATE_ROWS = 4;

/**
 * Lays out the part of a tree above its first leaves. A leaf stands at its position, and a parent midway over its
 * children.
 */
function layOut(root: TreeNode): Pick<TreeChart, 'nodes' | 'leaves'> & { isWhole: boolean } {
  const nodes: { name: string; level: number; x: number; parent: number | null }[] = [];
  let leaves = 0;
  let isWhole = true;
  const place = ({ name, children }: TreeNode, level: number, parent: number | null): number[] => {
    isWhole &&= leaves < MAX_LEAVES;
    if (!isWhole) return [];
    const own = nodes.push({ name, level, x: 0, parent }) - 1;
    const below = children.length === 0 ? [leaves++ + 0.5] : children.flatMap((child) => place(child, level + 1, own));
    nodes[own].x = (below[0] + below[below.length - 1]) / 2;
    return [nodes[own].x];
  };
  place(root, 0, null);
  return { nodes, leaves, isWhole };
}

function chartOf(picture: Picture, row: number): Chart {
  const caption = { id: `own-${picture.type}`, title: picture.title, reading: picture.reading };
  if (picture.type === 'tree') {
    const { isWhole, ...layout } = layOut(picture.root);
    const part = isWhole ? '' : `, its first ${countOf(layout.leaves, picture.leaf.toLowerCase())}`;
    return { type: 'tree', ...caption, basis: `Row ${row}${part}`, x: { label: picture.leaf }, ...layout };
  }
  const [x, y] = [{ label: picture.x }, { label: picture.y }];
  if (picture.type === 'grid') {
    const [off, on] = picture.names;
    const categories = [
      { name: off, tone: 'grammar' },
      { name: on, tone: 'pattern' },
    ] as const;
    return {
      type: 'picture',
      ...caption,
      basis: picture.basis,
      x,
      y,
      categories,
      rows: picture.cells.map((cells) => cells.map(Number)),
    };
  }
  const { values, basis } = picture;
  const areShares = picture.type === 'shares';
  return {
    type: 'series',
    ...caption,
    basis,
    x: { ...x, values: indexesUpTo(values.length), scale: values.length > 20 ? 'linear' : undefined },
    y: areShares ? { ...y, percent: true } : y,
    series: [{ name: picture.y, mark: areShares ? 'bar' : 'line', tone: 'pattern', values }],
  };
}

/** The generator's own chart, or undefined if it has none. */
export async function generatorChart({ design, train }: SequencesDataset): Promise<Chart | undefined> {
  if (!soleGenerator(design)?.picture && !soleGenerator(design)?.explain) return undefined;
  const batch = await train.pick(indexesUpTo(Math.min(train.rows, CANDIDATE_ROWS)));
  const row = indexesUpTo(batch.rows).reduce((best, other) =>
    batch.lengthOf(other) > batch.lengthOf(best) ? other : best,
  );
  const part = train.partOf(row);
  const picture = part.generator?.picture?.(part.design, {
    tokens: batch.tokensOf(row),
    random: await train.randomOf(row),
  });
  if (picture) return chartOf(picture, row);
  const { runs, length } = sampleOf(batch, row, MAX_TRACED_TOKENS, part);
  if (!runs.some(({ reason }) => reason)) return undefined;
  return {
    type: 'trace',
    id: 'own-trace',
    title: 'What decides an answer',
    reading: 'Point along the row, or step through its answers, to follow each back to its cause.',
    basis: `Row ${row}${length > MAX_TRACED_TOKENS ? `, its first ${formatCount(MAX_TRACED_TOKENS)} tokens` : ''}`,
    runs,
  };
}
