/**
 * The headline figures that a model's score on sequences is compared with: chance, the best shortcut and the lowest
 * loss.
 */
import type { SequencesDataset, Split } from '../../sequences/dataset';
import type { Effort, Figure } from '../preview';
import { titleOfSplit } from '../sequences/split-titles';
import { checkShortcuts, headlineSplits } from './shortcuts';
import { baselinesOf, shownBaselines } from './split-baselines';

const SHARE = { percent: true, fraction: true };

const nameOf = (split: Split): string => titleOfSplit(split).toLowerCase();

function awaitedShortcuts(dataset: SequencesDataset): Figure[] {
  return headlineSplits(dataset).map((split, place) => ({
    ...(place === 0 && !split.ownTest
      ? { id: 'best_shortcut', label: 'Best shortcut' }
      : { id: `best_shortcut_${split.name}`, label: `Best shortcut, ${nameOf(split)}` }),
    ...SHARE,
    value: null,
    awaited: true,
  }));
}

export async function shortcutFigures(dataset: SequencesDataset): Promise<Figure[]> {
  const checks = await checkShortcuts(dataset, headlineSplits(dataset));
  return awaitedShortcuts(dataset).map((figure, place) => {
    const best = checks[place].shortcuts[0];
    return { ...figure, value: best.accuracy, note: best.name, awaited: false };
  });
}

async function chanceFigure(split: Split): Promise<Figure> {
  const { chanceAccuracy, guess } = await baselinesOf(split);
  return {
    ...(split.ownTest
      ? { id: `chance_accuracy_${split.name}`, label: `Chance, ${nameOf(split)}` }
      : { id: 'chance_accuracy', label: 'Chance accuracy' }),
    ...SHARE,
    value: chanceAccuracy,
    note: guess,
  };
}

/** Shortcuts take longer than all the rest of a quick preview, so a quick preview has only placeholders for them. */
export async function baselineFigures(dataset: SequencesDataset, effort: Effort): Promise<Figure[]> {
  const { train, splits } = dataset;
  const shortcuts = effort === 'quick' ? awaitedShortcuts(dataset) : await shortcutFigures(dataset);
  const ownTests = splits.filter(({ ownTest }) => ownTest);
  if (ownTests.length > 0) {
    const chances = await Promise.all(ownTests.map(chanceFigure));
    return chances.flatMap((chance, place) => [chance, shortcuts[place]]);
  }
  const baselines = await shownBaselines(train);
  if (!baselines) return [];
  const { lowestLoss } = baselines;
  const floor = {
    id: 'lowest_loss',
    label: 'Lowest loss',
    fraction: true,
    unit: 'nats',
    note: train.labelled ? 'on the answers' : 'for each token',
  };
  return [
    await chanceFigure(train),
    ...shortcuts,
    ...(lowestLoss === undefined ? [] : [{ ...floor, value: lowestLoss }]),
  ];
}
