import { defineGenerator, loadDesign, readRows } from 'tokenloom';
import { expect, it } from 'vitest';
import { caseCount } from '../engine/testing/effort';
import { commandBundleOf, listOf } from './testing/streams';

const SIZES = { num_train: 40, num_val: 5, num_test: 3 };
const RECALL = { generator: 'associative_recall', num_pairs: 2, seq_length: 8, vocab_size: 20, ...SIZES };

const DESIGNS = [
  ['rows of varied lengths', { generator: 'pattern', seq_length: 12, length_variation: 0.5, ...SIZES }],
  ['a task with a named test', { ...RECALL, test_splits: [{ name: 'long', rows: 4, overrides: { seq_length: 16 } }] }],
  ['answers that are not in the input', { ...RECALL, answers_in_input: false, disjoint_splits: true }],
  ['labelled code', defineGenerator(({ index }) => ({ tokens: [1, index], labels: [-100, 2] }), SIZES)],
  ['facts', { language: 'english', subjects: 30, repeats: 2, formats: ['jsonl'] }],
];

it.each(DESIGNS.slice(0, caseCount(DESIGNS.length, 2)))(
  "gives the rows and labels of the command's JSONL for %s",
  async (_, settings) => {
    const bundle = commandBundleOf(settings);
    const design = await loadDesign(settings, { allowCode: true });
    const files = Object.keys(bundle).filter((path) => /^\w+\.jsonl$/.test(path));
    expect(design.splits.map(({ name }) => `${name}.jsonl`).sort()).toEqual(files.sort());
    expect(design.settings).toEqual(JSON.parse(bundle['design.json']));

    for (const { name, rows, maxLength, vocabSize } of design.splits) {
      const lines = bundle[`${name}.jsonl`].trimEnd().split('\n').map(JSON.parse);
      const expected = lines.map(({ input_ids, ...labels }, index) => ({ index, tokens: input_ids, ...labels }));
      expect(await listOf(readRows(design, name))).toStrictEqual(expected);
      expect(rows).toBe(lines.length);
      expect(expected.every(({ tokens }) => tokens.length <= maxLength && Math.max(...tokens) < vocabSize)).toBe(true);
    }
  },
);

it.each([
  ['sequences', { ...RECALL, num_train: 9000, disjoint_splits: true }],
  ['facts', { language: 'english', subjects: 500, relationships: 6, repeats: 3 }],
])('reads ranges of %s as slices, side by side and again', async (_, settings) => {
  const design = await loadDesign(settings);
  const all = await listOf(readRows(design));
  const ranges = [
    { to: 2 },
    { from: 4090, to: 8200 },
    { from: 8990, to: Infinity },
    { from: 9, to: 3 },
    { from: 1e15 },
  ];
  const streams = ranges.map((range) => readRows(design, 'train', range));
  const slices = ranges.map(({ from, to }) => all.slice(from, to));
  expect(await Promise.all([...streams, ...streams].map(listOf))).toEqual([...slices, ...slices]);
});

it('reaches a row past 2^32 at once', async () => {
  const design = await loadDesign({ subjects: 1e6, relationships: 10, repeats: 500, shuffle: true });
  const from = design.splits[0].rows - 1;
  expect(from).toBeGreaterThan(2 ** 32);
  expect(await listOf(readRows(design, 'train', { from }))).toMatchObject([{ index: from }]);
});

it.each([
  [{ from: -1 }, /^from: -1 is not/],
  [{ to: 1.5 }, /^to: 1.5 is not/],
  [{ to: Number.NaN }, /^to: NaN is not/],
  [{ from: '3' }, /^from: .* string is not/],
  [{ start: 3 }, /not a range/],
  [3, /not a range/],
])('refuses the range %o', async (range, message) => {
  const design = await loadDesign(RECALL);
  expect(() => readRows(design, 'train', range)).toThrow(message);
});
