import { defineGenerator, loadDesign, streamBundle } from 'tokenloom';
import { expect, it } from 'vitest';
import { caseCount } from '../engine/testing/effort';
import { commandBundleOf, contentOf, listOf } from './testing/streams';

const FORMATS = ['text', 'jsonl', 'npy', 'bin', 'pt', 'parquet', 'litdata'];
const SIZES = { seq_length: 9, num_train: 50, num_val: 5 };
const DESIGNS = [
  ['a sweep', { generator: 'pattern', ...SIZES, stages: [{}], sweep: { seed: [1, 10] } }],
  ['numbered facts', { subjects: 250, relationships: 4, repeats: 10, shards: 2, formats: ['text', 'jsonl'] }],
  ['English facts', { language: 'english', subjects: 30, repeats: 2, edits: [{}], formats: ['text', 'chat'] }],
  ['sequences', { generator: 'pattern', ...SIZES, length_variation: 1, shards: 2, formats: FORMATS }],
  ['labelled code', defineGenerator(({ index }) => ({ tokens: [1, index], labels: [-100, 2] }), SIZES)],
];

const filesOf = async (settings) => listOf(streamBundle(await loadDesign(settings, { allowCode: true })));
const byPath = (files, contents) => Object.fromEntries(files.map(({ path }, place) => [path, contents[place]]));

it.each(DESIGNS.slice(0, caseCount(DESIGNS.length, 2)))(
  "gives the command's bundle of %s byte for byte, however its files are read",
  async (_, settings) => {
    const expected = commandBundleOf(settings);
    const inTurn = await filesOf(settings);
    const contents = [];
    for (const file of inTurn) contents.push(await contentOf(file));
    expect(byPath(inTurn, contents)).toEqual(expected);
    expect(inTurn.map(({ path }) => path)).toEqual([
      ...JSON.parse(expected['manifest.json']).files.map(({ path }) => path),
      'manifest.json',
    ]);

    const atOnce = (await filesOf(settings)).reverse();
    expect(byPath(atOnce, await Promise.all(atOnce.map(contentOf)))).toEqual(expected);

    // Files that were left after one chunk, or never opened, still have their right hashes in the manifest.
    const halfRead = await filesOf(settings);
    for (const { chunks } of halfRead.slice(-6, -3)) for await (const _ of chunks) break;
    expect(await contentOf(halfRead.at(-1))).toBe(expected['manifest.json']);
    expect(await contentOf(halfRead.at(-4))).toBe(expected[halfRead.at(-4).path]);
  },
);

it('generates no file that is skipped', async () => {
  const failsLate = defineGenerator(({ split, index }) => (split === 'test' && index > 5000 ? [] : [1]), {
    ...SIZES,
    num_test: 6000,
  });
  const files = await filesOf(failsLate);
  const read = (path) => contentOf(files.find((file) => file.path === path));
  expect(await read('val.jsonl')).toBe('{"input_ids": [1]}\n'.repeat(5));
  await expect(read('manifest.json')).rejects.toMatchObject({
    name: 'InputError',
    message: expect.stringContaining('row 5001'),
  });
});
