import { soleGenerator } from '../sequences/cast';
import type { SequencesDataset } from '../sequences/dataset';
import type { TreeNode } from '../sequences/generator';
import { countOf } from '../settings/numbers';
import type { Effort, Figure, Section, TreeChart } from './chart';
import { checkShortcuts } from './shortcuts';
import { shownBaselines } from './split-baselines';

const MAX_LEAVES = 54;

async function shortcutFigures(dataset: SequencesDataset, effort: Effort): Promise<Figure[]> {
  // The card has those of all named tests.
  const checks = (await checkShortcuts(dataset, effort)).filter(({ split }, place) => place === 0 || split === 'test');
  return checks.map(({ split, shortcuts: [best] }, place) => ({
    id: place === 0 ? 'best_shortcut' : `best_shortcut_${split}`,
    label: place === 0 ? 'Best shortcut' : `Best shortcut, ${split}`,
    value: best.accuracy,
    fraction: true,
    note: best.name,
  }));
}

export async function baselineFigures(dataset: SequencesDataset, effort: Effort): Promise<Figure[]> {
  const baselines = await shownBaselines(dataset.train);
  if (!baselines) return [];
  const { chanceAccuracy, guess, lowestLoss } = baselines;
  const floor = {
    id: 'lowest_loss',
    label: 'Lowest loss',
    fraction: true,
    unit: 'nats',
    note: dataset.train.labelled ? 'on the answers' : 'for each token',
  };
  return [
    { id: 'chance_accuracy', label: 'Chance accuracy', value: chanceAccuracy, fraction: true, note: guess },
    ...(await shortcutFigures(dataset, effort)),
    ...(lowestLoss === undefined ? [] : [{ ...floor, value: lowestLoss }]),
  ];
}

/** The nodes above the first leaves. A leaf stands at its position, and a parent midway over its children. */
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

export async function treeSections({ design, train }: SequencesDataset): Promise<Section[]> {
  const root = soleGenerator(design)?.treeOf?.(design, await train.randomOf(0));
  if (!root) return [];
  const { isWhole, ...layout } = layOut(root);
  const chart: TreeChart = {
    type: 'tree',
    id: 'parse-tree',
    title: 'Parse tree of the first row',
    reading: 'Each symbol gives those below it by one of its rules; a model sees only the bottom line.',
    basis: isWhole ? 'Exact' : `First ${countOf(layout.leaves, 'token')}`,
    ...layout,
  };
  return [{ id: 'tree', title: 'Hidden structure', charts: [chart] }];
}
