import { describe, expect, it } from 'vitest';
import { bestShortcuts, splitOutlines } from '../analysis/baselines/test-sets';
import { generatorChart } from '../analysis/sequences/generator-chart';
import { sampleRows } from '../analysis/sequences/sample-rows';
import { openDesign } from '../design/design';
import { problemsOf } from '../testing/bundle';
import { collect } from '../testing/sequences';
import { chiSquaredScore, range, sum, tally } from '../testing/statistics';
import { sequencesDatasetOf } from './dataset';

const ROWS = 3000;
const BASE = { generator: 'bursty_classes', num_train: ROWS, num_val: 100, task_test_rows: ROWS };
const SKEWED = { num_classes: 40, num_labels: 5, class_skew: 1.5, num_examples: 7, disjoint_splits: true };
const datasetOf = (settings) => sequencesDatasetOf(openDesign({ ...BASE, ...settings }).design);

const outlinesOf = async (settings) => splitOutlines(datasetOf(settings), await bestShortcuts(datasetOf(settings)));

/** The rows of a split as their examples, query and answer. */
async function episodesOf(settings, name) {
  const split = datasetOf(settings).splits.find((one) => one.name === name);
  return (await collect(split.batches())).map(({ tokens, labels }) => ({
    classes: tokens.slice(0, -2).filter((_, place) => place % 2 === 0),
    labels: tokens.slice(0, -2).filter((_, place) => place % 2 === 1),
    query: tokens.at(-2),
    answer: labels.at(-1),
  }));
}

const shareOf = (rows, holds) => rows.filter(holds).length / rows.length;
const examplesOfQuery = ({ classes, query }) => classes.filter((of) => of === query).length;
const commonestOf = (values) => [...tally(values)].sort((a, b) => b[1] - a[1])[0][0];

/** The label that training gives each class, which must be only one. */
async function taughtLabels(settings) {
  const pairs = (await episodesOf(settings, 'train')).flatMap(({ classes, labels, query, answer }) => [
    [query, answer],
    ...classes.map((of, place) => [of, labels[place]]),
  ]);
  const taught = new Map(pairs);
  expect(pairs.filter(([of, label]) => taught.get(of) !== label)).toEqual([]);
  return taught;
}

describe('training rows', () => {
  it('have two bursts of equal size in random places when they are bursty', async () => {
    const rows = await episodesOf({ burstiness: 1, num_classes: 100_000 }, 'train');
    const countsOf = ({ classes }) => String([...tally(classes).values()].sort());
    expect(shareOf(rows, (row) => countsOf(row) === '1,1,3,3' && examplesOfQuery(row) === 3)).toBeGreaterThan(0.998);
    const hits = range(8).map((place) => rows.filter(({ classes, query }) => classes[place] === query).length);
    expect(chiSquaredScore(hits)).toBeLessThan(4);
  });

  it('repeat a class only as often as independent draws do when they are not', async () => {
    const rows = await episodesOf({ burstiness: 0, num_classes: 200 }, 'train');
    const allDiffer = range(9).reduce((chance, taken) => chance * (1 - taken / 200), 1);
    const measured = shareOf(rows, ({ classes, query }) => new Set([...classes, query]).size === 9);
    expect(Math.abs(measured - allDiffer)).toBeLessThan(0.025);
  });

  it("ask for classes by Zipf's law, and for the same ones however bursty they are", async () => {
    const settings = { ...SKEWED, disjoint_splits: false };
    const [plain, bursty] = await Promise.all(
      [0, 1].map(async (burstiness) =>
        (await episodesOf({ ...settings, burstiness }, 'train')).map((row) => row.query),
      ),
    );
    expect(bursty).toEqual(plain);
    const weights = range(40).map((place) => (place + 1) ** -1.5);
    const counts = range(40).map((place) => tally(plain).get(5 + place) ?? 0);
    const chances = weights.map((weight) => weight / sum(weights));
    expect(chiSquaredScore(counts, chances)).toBeLessThan(4);
  });

  it.each([{}, { ...SKEWED, burstiness: 0.4 }])('have the shares that the picture shows, for %j', async (settings) => {
    const rows = await episodesOf(settings, 'train');
    const { values } = (await generatorChart(datasetOf(settings))).series[0];
    expect(sum(values)).toBeCloseTo(1, 9);
    for (const [examples, share] of values.entries())
      expect(Math.abs(shareOf(rows, (row) => examplesOfQuery(row) === examples) - share)).toBeLessThan(0.025);
  });
});

describe.each([{ num_classes: 160 }, SKEWED])('with %j', (settings) => {
  it('the in-context test is solved by the row, never by memory, and by no rule that ignores the query', async () => {
    const [rows, taught] = [await episodesOf(settings, 'test_in_context'), await taughtLabels(settings)];
    expect(shareOf(rows, ({ classes, labels, query, answer }) => labels[classes.indexOf(query)] === answer)).toBe(1);
    expect(shareOf(rows, ({ classes, labels }) => classes.some((of) => labels.includes(taught.get(of))))).toBe(0);
    const rules = [
      ({ labels }) => commonestOf(labels),
      ({ labels }) => labels[0],
      ({ labels }) => labels.at(-1),
      ({ labels }) => Math.min(...labels),
      ({ classes, labels }) => labels[classes.indexOf(Math.min(...classes))],
    ];
    for (const rule of rules)
      expect(Math.abs(shareOf(rows, (row) => rule(row) === row.answer) - 0.5)).toBeLessThan(0.03);
  });

  it("the in-weights test has no example of the query's class, and is solved by memory", async () => {
    const [rows, taught] = [await episodesOf(settings, 'test_in_weights'), await taughtLabels(settings)];
    expect(shareOf(rows, (row) => examplesOfQuery(row) > 0)).toBe(0);
    expect(shareOf(rows, ({ query, answer }) => taught.get(query) === answer)).toBe(1);
  });
});

it('states chance for each test, and finds no shortcut but on the validation rows, where memory is one', async () => {
  const [, val, inContext, inWeights] = await outlinesOf({ num_classes: 160 });
  expect(val.shortcut).toEqual({ name: 'the previous token', accuracy: 1 });
  expect([inContext.chance, inWeights.chance]).toEqual([1 / 2, 1 / 16]);
  for (const { chance, shortcut } of [inContext, inWeights]) {
    expect(shortcut.accuracy).toBeGreaterThan(chance - 0.02);
    expect(shortcut.accuracy).toBeLessThan(chance + 0.03);
  }
});

it('finds the shortcut of elimination where each class has a label of its own', async () => {
  const { shortcut } = (await outlinesOf({ num_classes: 6, num_labels: 6 })).at(-1);
  expect([shortcut.name, shortcut.accuracy > 0.5]).toEqual(['a label that the row lacks', true]);
});

it.each([
  ['test_in_context', /^In this row the label of c\d+ is L\d+, though it is L\d+ in training/, 2],
  ['test_in_weights', /^The row has no example of c\d+/, 1],
])('explains an answer of %s', async (split, text, spans) => {
  for (const { runs } of await sampleRows(datasetOf({}), split, 0, 10, Infinity)) {
    const { reason } = runs.at(-1);
    expect([reason.text, reason.spans.length]).toEqual([expect.stringMatching(text), spans]);
  }
});

it('warns of as many untaught queries as the in-weights test has', async () => {
  const settings = { num_classes: 4000, class_skew: 0.5 };
  const asked = new Set((await episodesOf(settings, 'train')).map(({ query }) => query));
  const untaught = shareOf(await episodesOf(settings, 'test_in_weights'), ({ query }) => !asked.has(query));
  const [{ cause }] = openDesign({ ...BASE, ...settings }).warnings;
  expect(Math.abs(Number(/(\d+)%/.exec(cause)[1]) / 100 - untaught)).toBeLessThan(0.03);
  expect(openDesign({ ...BASE, ...settings, num_train: 1e9 }).warnings).toEqual([]);
});

it.each([
  [{ num_classes: 10 }, 'num_labels', /at most 10/],
  [{ num_examples: 5 }, 'burst_size', /at most 2, or raise .* to 6/],
])('refuses %j with the fix', (settings, field, fix) => {
  expect(problemsOf(() => datasetOf(settings))).toMatchObject([{ field, fix: expect.stringMatching(fix) }]);
});
