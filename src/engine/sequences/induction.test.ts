import { describe, expect, it } from 'vitest';
import { checkShortcuts } from '../analysis/baselines/shortcuts';
import { baselinesOf } from '../analysis/baselines/split-baselines';
import { bestShortcuts, splitOutlines } from '../analysis/baselines/test-sets';
import { openDesign } from '../design/design';
import { problemsOf } from '../testing/bundle';
import { bundleOf, collect } from '../testing/sequences';
import { solve } from '../testing/solvers';
import { chiSquaredScore, range, sum, tally } from '../testing/statistics';
import { sequencesDatasetOf } from './dataset';

const BASE = {
  generator: 'induction',
  vocab_size: 20,
  seq_length: 40,
  num_triggers: 4,
  num_train: 1000,
  num_val: 10,
  task_test_rows: 1000,
};
const datasetOf = (settings) => sequencesDatasetOf(openDesign({ ...BASE, ...settings }).design);
const splitOf = (settings, name) => datasetOf(settings).splits.find((split) => split.name === name);
const rowsOf = (settings, name) => collect(splitOf(settings, name).batches());
const tableOf = async (settings) =>
  JSON.parse((await bundleOf({ ...BASE, ...settings, num_train: 1, task_test_rows: 0 })).text('bigrams.json'));

/** Each scored position, with all that stands before it. */
const questionsOf = (rows) =>
  rows.flatMap(({ tokens, labels }) =>
    labels.flatMap((answer, place) => (answer === -100 ? [] : [{ before: tokens.slice(0, place), answer }])),
  );

describe.each(['fixed', 'random'])('with %s triggers', (trigger_choice) => {
  it('every in-context answer is the token that followed its trigger before, and every row has one', async () => {
    const rows = await rowsOf({ trigger_choice, seq_length: 8 }, 'test_in_context_bigrams');
    expect(rows.filter((row) => questionsOf([row]).length === 0)).toEqual([]);
    const isCopied = ({ before, answer }) => before[before.indexOf(before.at(-1)) + 1] === answer;
    expect(questionsOf(rows).every(isCopied)).toBe(true);
    const triggers = new Set(questionsOf(rows).map(({ before }) => before.at(-1)));
    expect(triggers.size > 4).toBe(trigger_choice === 'random');
  });

  it('the global bigrams follow bigrams.json, with the stated loss and highest accuracy', async () => {
    const { next_tokens, probabilities } = await tableOf({ trigger_choice });
    expect(next_tokens.map((tokens) => tokens.toSorted((a, b) => a - b))).toEqual(range(20).map(() => range(20)));
    expect(probabilities[0] / probabilities[3]).toBeCloseTo(4 ** 1.5, 9);
    const questions = questionsOf(await rowsOf({ trigger_choice }, 'test_global_bigrams'));
    const ranks = questions.map(({ before, answer }) => next_tokens[before.at(-1)].indexOf(answer));
    const counts = range(20).map((rank) => ranks.filter((other) => other === rank).length);
    expect(chiSquaredScore(counts, probabilities)).toBeLessThan(4);
    const { lowestLoss, highestAccuracy } = await baselinesOf(splitOf({ trigger_choice }, 'test_global_bigrams'));
    expect(Math.abs(sum(ranks.map((rank) => -Math.log(probabilities[rank]))) / ranks.length - lowestLoss)).toBeLessThan(
      0.025,
    );
    expect(Math.abs(counts[0] / ranks.length - highestAccuracy)).toBeLessThan(0.01);
  });
});

it('draws the output of a trigger anew for each row, evenly from the other tokens', async () => {
  const outputs = (await rowsOf({}, 'train')).flatMap(({ tokens }) => {
    const first = tokens.slice(0, -1).indexOf(0);
    return first < 0 ? [] : [tokens[first + 1]];
  });
  const counts = tally(outputs);
  expect([...counts.keys()].sort((a, b) => a - b)).toEqual(range(20).slice(4));
  expect(chiSquaredScore([...counts.values()])).toBeLessThan(4);
});

it('says on its card what training scores, and what a perfect model reaches', async () => {
  const cardOf = async (settings) =>
    (await bundleOf({ ...BASE, num_train: 5, task_test_rows: 5, bigram_skew: 0, ...settings })).text('README.md');
  expect(await cardOf({})).toMatch(/makes every token its own label.*a perfect model has 5% \| 2\.9957/s);
  expect(await cardOf({ scored_tokens: 'in_context' })).not.toContain('every token its own label');
});

it('can score only the in-context bigrams in training', async () => {
  const { design, train } = datasetOf({ scored_tokens: 'in_context', num_train: 50 });
  for (const { tokens, labels } of await collect(train.batches()))
    expect(labels).toEqual(solve({ input_ids: tokens }, design, 'train'));
});

it('counts the table as no shortcut to itself, and finds one that ignores which trigger is asked', async () => {
  const dataset = datasetOf({});
  const [, , inContext, global] = await splitOutlines(dataset, await bestShortcuts(dataset));
  expect(global.shortcut.accuracy).toBeLessThan(global.ceiling - 0.15);
  const commonestOutput = ({ before }) => {
    const outputs = before.filter((_, place) => before[place - 1] < 4);
    const counts = tally(outputs);
    return outputs.findLast((output) => counts.get(output) === Math.max(...counts.values()));
  };
  const questions = questionsOf(await rowsOf({}, 'test_in_context_bigrams'));
  const { shortcuts } = (await checkShortcuts(dataset)).find(({ split }) => split === inContext.name);
  expect(inContext.chance).toBe(1 / 16);
  expect(shortcuts).toContainEqual({
    name: "the row's commonest output",
    accuracy: questions.filter((question) => commonestOutput(question) === question.answer).length / questions.length,
  });
});

it.each([
  [{ vocab_size: 1001 }, 'vocab_size', /at most 1,000/],
  [{ num_triggers: 11 }, 'num_triggers', /at most 10, or raise .* to 22/],
  [{ seq_length: 7 }, 'seq_length', /at least 8/],
  [{ vocab_size: 1000 }, 'seq_length', /at least 63/],
])('refuses %j with the fix', (settings, field, fix) => {
  expect(problemsOf(() => datasetOf(settings))).toMatchObject([{ field, fix: expect.stringMatching(fix) }]);
});
