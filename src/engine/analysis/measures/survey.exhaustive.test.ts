import fc from 'fast-check';
import { expect, it } from 'vitest';
import { plainReport } from '../../testing/guide-formulas';
import { batchesOf, datasetOf, rowsOf } from '../../testing/sequences';
import { range } from '../../testing/statistics';
import { sequencesPreview } from '../sequences/sequences-preview';
import { survey } from './survey';
import { PatternFinder } from './top-patterns';

const reportOf = async (rows, rest = {}) =>
  (
    await survey({
      batches: () => batchesOf(rows),
      patterns: { tokens: rows.flat().length },
      expectations: {},
      ...rest,
    })
  ).report;
const closeTo = (report) =>
  Object.fromEntries(
    Object.entries(report).map(([key, value]) => [key, typeof value === 'number' ? expect.closeTo(value, 10) : value]),
  );

it('agrees with the plain formulas on any rows', async () => {
  const tokens = fc
    .constantFrom(2, 4, 9, 600, 2 ** 31 - 1)
    .chain((max) =>
      fc.array(fc.array(fc.integer({ min: max > 9 ? -3 : 0, max }), { maxLength: 40, size: 'max' }), { minLength: 1 }),
    );
  await fc.assert(
    fc.asyncProperty(tokens, async (rows) => {
      expect(await reportOf(rows)).toMatchObject({ ...closeTo(plainReport(rows)), top_patterns_exact: true });
    }),
    { numRuns: 300 },
  );
});

it.each(['random', 'pattern', 'hierarchical', 'conditional', 'template'])(
  'agrees with them on %s data',
  async (generator) => {
    const rows = (await rowsOf({ generator, vocab_size: 60, length_variation: 0.8, noise_probability: 0.1 })).map(
      ({ tokens }) => tokens,
    );
    expect(await reportOf(rows)).toMatchObject(closeTo(plainReport(rows)));
  },
);

it('finds the top patterns in a small table where some stand out, and otherwise says that it may not have', async () => {
  const topOf = async (rows) => {
    const finder = new PatternFinder({ partitions: 2, pooledKeys: 2000, keptKeys: 60 });
    for await (const batch of batchesOf(rows)) finder.firstPass(batch);
    for await (const batch of batchesOf(rows)) finder.secondPass(batch);
    return finder.result();
  };
  const skewed = (await rowsOf({ vocab_distribution: 'zipf', zipf_exponent: 1.3 })).map(({ tokens }) => tokens);
  expect(await topOf(skewed)).toEqual({ patterns: plainReport(skewed).top_patterns, exact: true });
  expect((await topOf((await rowsOf({})).map(({ tokens }) => tokens))).exact).toBe(false);
});

it('never calls top patterns exact unless they are, however tight its memory', async () => {
  const rows = fc.array(fc.array(fc.nat(7), { maxLength: 300, size: 'max' }), { minLength: 1, maxLength: 20 });
  const budgets = fc.record({ partitions: fc.constantFrom(1, 4), pooledKeys: fc.nat(3000), keptKeys: fc.nat(600) });
  const outcomes = new Set();
  await fc.assert(
    fc.asyncProperty(rows, budgets, async (rows, budget) => {
      const finder = new PatternFinder(budget);
      for await (const batch of batchesOf(rows)) finder.firstPass(batch);
      for await (const batch of batchesOf(rows)) finder.secondPass(batch);
      const { patterns, exact } = finder.result();
      outcomes.add(exact);
      if (exact) expect(patterns).toEqual(plainReport(rows).top_patterns);
    }),
    { numRuns: 300 },
  );
  expect(outcomes).toEqual(new Set([true, false]));
});

it('reports each kind of issue with its count, first row and advice', async () => {
  const rows = [[1, 2, 3], [1], range(9), [1, 2, 50], [1, -100, 2], [], [1, 2, 3], [1, 2, 3]];
  const { issues } = await reportOf(rows, {
    expectations: { vocabSize: 50, minLength: 2, maxLength: 8 },
    heldOut: { val: batchesOf([[1, 2, 3], [3, 2, 1], [1]]), test: batchesOf([[1, 2]]) },
  });
  expect(issues.map(({ check, count, message }) => [check, count, message.match(/row (\d+)/)?.[1]])).toEqual([
    ['too_short', 2, '1'],
    ['too_long', 1, '2'],
    ['out_of_range', 1, '3'],
    ['negative', 1, '4'],
    ['empty', 1, '5'],
    ['duplicates', 2, undefined],
    ['train_val_overlap', 2, undefined],
  ]);
  expect(issues.filter(({ advice }) => advice.length < 10)).toEqual([]);
});

it('shows a period at its lag, and warns of leaks and empty stages', async () => {
  const settings = { templates: [[1, 2, 3, 4, 5]], num_val: 4, stages: [{ name: 'rich', min_entropy: 5 }] };
  const { sections, checks } = await sequencesPreview(datasetOf(settings), 'quick');
  const lags = sections.flatMap(({ charts }) => charts).find(({ id }) => id === 'match-by-lag');
  expect(lags.series[0].values).toEqual(lags.x.values.map((lag) => Number(lag % 5 === 0)));
  expect(checks.issues.map(({ check }) => check)).toEqual([
    'empty_stage',
    'no_stage',
    'duplicates',
    'train_val_overlap',
  ]);
});
