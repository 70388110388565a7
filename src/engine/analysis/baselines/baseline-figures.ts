/**
 * The headline figures that a model's score on sequences is compared with: chance, the best shortcut and the lowest
 * loss.
 */
import type { SequencesDataset } from '../../sequences/dataset';
import type { Effort, Figure } from '../preview';
import { checkShortcuts, headlineSplits } from './shortcuts';
import { shownBaselines } from './split-baselines';

function awaitedShortcuts(dataset: SequencesDataset): Figure[] {
  return headlineSplits(dataset).map(({ name }, place) => ({
    id: place === 0 ? 'best_shortcut' : `best_shortcut_${name}`,
    label: place === 0 ? 'Best shortcut' : `Best shortcut, ${name}`,
    value: null,
    percent: true,
    fraction: true,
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

/** Shortcuts take longer than all the rest of a quick preview, so a quick preview has only placeholders for them. */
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
    {
      id: 'chance_accuracy',
      label: 'Chance accuracy',
      value: chanceAccuracy,
      percent: true,
      fraction: true,
      note: guess,
    },
    ...(effort === 'quick' ? awaitedShortcuts(dataset) : await shortcutFigures(dataset)),
    ...(lowestLoss === undefined ? [] : [{ ...floor, value: lowestLoss }]),
  ];
}
