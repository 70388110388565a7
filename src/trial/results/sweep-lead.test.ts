import { expect, it } from 'vitest';
import { experimentOf } from '../testing/experiments';
import { sweepLeadOf } from './sweep-lead';
import { describeVariant } from './variant-names';

it('leads a sweep of mixers with a curve for each over the tests, and compares them on the longest rows', async () => {
  const experiment = await experimentOf({
    generator: 'state_tracking',
    word_length: 6,
    num_train: 50,
    num_val: 10,
    test_splits: [24, 6, 12].map((length) => ({ name: `n${length}`, rows: 10, overrides: { word_length: length } })),
    trial: { layers: 1, width: 8, heads: 1, steps: 4, batch_size: 4 },
    sweep: { 'trial.mixer': ['attention', 'delta'] },
  });
  const { finding, context, chart } = sweepLeadOf(experiment);
  const accuraciesOf = ({ report }) =>
    [6, 12, 24].map((length) => report.results.find(({ set }) => set === `test_n${length}`).accuracy);
  expect(chart.x.values).toEqual([6, 12, 24]);
  expect(chart.series.map(({ name }) => name)).toEqual(['Attention', 'Delta rule', 'Chance', 'Best shortcut']);
  expect(chart.series.slice(0, 2).map(({ values }) => values)).toEqual(experiment.variants.map(accuraciesOf));
  expect(finding).toMatch(/accuracy at 24 \(/);
  expect(context).toContain('accuracy on validation rows');
  expect(sweepLeadOf(experiment, 'accuracy').chart.x.values).toEqual(['Attention', 'Delta rule']);
});

it.each([
  ['trial.width', 'Trial: Width', 32, 'width 32'],
  ['trial.convolution', 'Trial: Canon layers', true, 'Canon layers on'],
  ['trial.mixer', 'Trial: Mixer', 'delta', 'delta rule'],
  ['edits.0.training.method', 'Edit 1: Training: Method', 'lora', 'LoRA'],
  ['edits.0.training.modules', 'Edit 1: Training: Modules', 'mlp', 'modules MLP'],
  ['edits.0.teach_cohort', 'Edit 1: Cohort', 'New Ones', 'cohort New Ones'],
])('names a variant of %s', (path, label, value, name) => {
  expect(describeVariant({ values: { [path]: value }, labels: { [path]: label } })).toBe(name);
});
