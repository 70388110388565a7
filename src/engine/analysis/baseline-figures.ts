import type { SequencesDataset } from '../sequences/dataset';
import type { Effort, Figure } from './chart';
import { checkShortcuts, isHeadline } from './shortcuts';
import { shownBaselines } from './split-baselines';

async function shortcutFigures(dataset: SequencesDataset, effort: Effort): Promise<Figure[]> {
  const checks = (await checkShortcuts(dataset, effort)).filter(({ split }, place) => isHeadline(split, place));
  return checks.map(({ split, shortcuts: [best] }, place) => ({
    id: place === 0 ? 'best_shortcut' : `best_shortcut_${split}`,
    label: place === 0 ? 'Best shortcut' : `Best shortcut, ${split}`,
    value: best.accuracy,
    percent: true,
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
    {
      id: 'chance_accuracy',
      label: 'Chance accuracy',
      value: chanceAccuracy,
      percent: true,
      fraction: true,
      note: guess,
    },
    ...(await shortcutFigures(dataset, effort)),
    ...(lowestLoss === undefined ? [] : [{ ...floor, value: lowestLoss }]),
  ];
}
