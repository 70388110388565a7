/** The tests that a generator brings itself. */
import { expect, it } from 'vitest';
import { splitOutlines } from '../analysis/baselines/test-sets';
import { definitionOf } from '../analysis/figure-definitions';
import { sequencesPreview } from '../analysis/sequences/sequences-preview';
import { openDesign } from '../design/design';
import { problemsOf } from '../testing/bundle';
import { bundleOf, collect } from '../testing/sequences';
import { sequencesDatasetOf } from './dataset';

const BASE = { generator: 'bursty_classes', num_classes: 16, num_train: 60, num_val: 5, task_test_rows: 7 };
const datasetOf = (settings) => sequencesDatasetOf(openDesign({ ...BASE, ...settings }).design);
const namesOf = (settings) => datasetOf(settings).splits.map(({ name }) => name);

it('are files of the bundle, which its card describes with their own chance', async () => {
  const { lines, text, files } = await bundleOf(BASE);
  expect([lines('test_in_context.jsonl').length, lines('test_in_weights.jsonl').length]).toEqual([7, 7]);
  expect(text('README.md')).toContain('- `test_in_weights`: The row has no example');
  expect(text('README.md')).toContain("| test_in_context | 50% (either of the row's labels) | 0 |");
  expect((await bundleOf(JSON.parse(text('design.json')))).files).toEqual(files);
});

it('can be left out, and leave no trace in the design of another generator', () => {
  expect(namesOf({ task_test_rows: 0 })).toEqual(['train', 'val']);
  expect(openDesign({ generator: 'k_hop' }).design).not.toHaveProperty('task_test_rows');
});

it('have the same rows in every variant of a sweep of training', async () => {
  const testsOf = (settings) =>
    Promise.all(datasetOf(settings).splits.flatMap((split) => (split.ownTest ? [collect(split.batches())] : [])));
  expect(await testsOf({ burstiness: 0, num_train: 9, train_mix: [{ num_examples: 6 }] })).toEqual(await testsOf({}));
});

it('have only the rows of their own generator in a mixture', async () => {
  const mixed = { generator: 'mixture', mixture: { random: 1, bursty_classes: 1, induction: 1 }, vocab_size: 40 };
  const { splits } = datasetOf({ ...mixed, seq_length: 30 });
  expect(splits.slice(2).map(({ name, width }) => [name, width])).toEqual([
    ['test_in_context', 18],
    ['test_in_weights', 18],
    ['test_in_context_bigrams', 30],
    ['test_global_bigrams', 30],
  ]);
  expect(await collect(splits[2].batches())).toEqual(await collect(datasetOf({}).splits[2].batches()));
});

it("stay off the curve of the user's tests, and keep their names to themselves", async () => {
  const outlines = await splitOutlines(datasetOf({ test_splits: [{ num_examples: 6 }, { num_examples: 12 }] }));
  expect(outlines.slice(2).map(({ ownTest, at }) => ownTest ?? at.value)).toEqual([true, true, 6, 12]);
  expect(problemsOf(() => namesOf({ test_splits: [{ name: 'In_Context' }] }))).toMatchObject([
    { field: 'test_splits', cause: expect.stringContaining('comes with the task') },
  ]);
});

it.each(['quick', 'thorough'])('each have chance and a shortcut in a %s preview', async (effort) => {
  const preview = await sequencesPreview(datasetOf({}), effort, 'main');
  const figures = preview.figures.filter(({ id }) => /^(chance|best_shortcut)/.test(id));
  expect(figures.map(({ label }) => label)).toEqual([
    'Chance, in-context test',
    'Best shortcut, in-context test',
    'Chance, in-weights test',
    'Best shortcut, in-weights test',
  ]);
  expect([figures[0].value, figures[2].value]).toEqual([1 / 2, 1 / 16]);
  expect(figures.filter(({ id }) => !definitionOf(id))).toEqual([]);
});
