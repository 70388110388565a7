import { expect, it } from 'vitest';
import { DISTINCT_TONES } from '../../engine/analysis/charts/tones';
import { reportOf } from '../testing/experiments';
import { learningCharts } from './charts';
import { leadOf } from './lead';

const trial = { layers: 1, width: 8, heads: 1, steps: 4, batch_size: 4 };
const FACTS = { subjects: 20, relationships: 2, objects: 4, repeats: 4, trial };
const TASK = { generator: 'associative_recall', vocab_size: 32, seq_length: 16, num_train: 40, num_val: 10, trial };

it.each([
  [FACTS, /^Learned /, 'Accuracy during training'],
  [
    { ...FACTS, questions_frac: 0.5, questions_entity_frac: 0.5 },
    /^Facts, as questions never asked: /,
    'What the model knows',
  ],
  [{ ...FACTS, num_nested_objects: 2, nested_holdout_frac: 0.2 }, /^Held-out nested facts: /, 'What the model knows'],
  [
    { ...FACTS, cohorts: [{ name: 'rare', share: 0.5, repeats: 1 }] },
    /^Facts known, by exposure: /,
    'Accuracy by exposure',
  ],
  [{ ...FACTS, edits: [{}] }, /^The edit cannot be judged/, 'Before and after the edit'],
  [TASK, /^Gave /, 'Accuracy during training'],
  [
    { generator: 'composition', trial },
    /^Rows of test (in|out of) distribution: .* and the best shortcut scores /,
    'What the model knows',
  ],
])("leads with the design's own question for %j", async (settings, finding, title) => {
  expect(leadOf(await reportOf(settings))).toMatchObject({ finding: expect.stringMatching(finding), chart: { title } });
});

it('draws training beside validation, and tells of a delay between them only if there is one', async () => {
  const report = await reportOf(TASK);
  const reachingAt = (first) => [100, 200, 300, 400].map((step) => [step, step < first ? 0.5 : 1]);
  const leadWith = (step) =>
    leadOf({ ...report, curves: { 'accuracy/train': reachingAt(100), 'accuracy/val': reachingAt(step) } });
  expect(leadWith(400).context).toContain('reached 90% by step 100, and the held-out ones only by step 400.');
  expect(leadWith(100).context).not.toContain('held-out ones');
  expect(
    leadWith(400)
      .chart.series.slice(0, 2)
      .map(({ name }) => name),
  ).toEqual(['Training rows', 'Validation rows']);
});

it('draws the best shortcut in a colour that no trial can have', async () => {
  const report = await reportOf(TASK);
  const trials = DISTINCT_TONES.map((tone) => ({ name: tone, tone, report }));
  for (const { series } of [leadOf(report).chart, learningCharts(trials).at(-1)]) {
    const { tone } = series.find(({ name }) => name === 'Best shortcut');
    expect(series.filter((one) => one.tone === tone)).toHaveLength(1);
  }
});
