import { expect, it } from 'vitest';
import { openDesign } from '../../design/design';
import { entropyOf, repetitionOf } from '../../testing/guide-formulas';
import { bundleOf } from '../../testing/sequences';
import { range, sum } from '../../testing/statistics';
import { sizeOfGroups } from './plan';
import { planBundle } from './plan-bundle';

const DESIGN = {
  generator: 'mixture',
  vocab_size: 200,
  seq_length: 60,
  num_train: 400,
  num_val: 20,
  length_variation: 1,
};
const idsOf = (rows) => rows.map(({ input_ids }) => input_ids);

it('writes the splits, with true counts and a true size', async () => {
  const { files, lines, manifest, plan } = await bundleOf({ ...DESIGN, num_test: 5 });
  expect([...files.keys()].filter((path) => path.endsWith('.jsonl'))).toEqual([
    'train.jsonl',
    'val.jsonl',
    'test.jsonl',
  ]);
  for (const split of ['train', 'val', 'test']) {
    const rows = lines(`${split}.jsonl`);
    expect(new Set(rows.map((row) => String(Object.keys(row))))).toEqual(new Set(['input_ids']));
    expect(manifest.counts).toMatchObject({
      [`${split}_rows`]: rows.length,
      [`${split}_tokens`]: idsOf(rows).flat().length,
    });
  }
  expect(await sizeOfGroups(plan.groups, 'measure')).toMatchObject({
    bytes: sum(manifest.files.map(({ bytes }) => bytes)),
    exact: true,
  });
});

it('cuts a split into shards that hold the same rows', async () => {
  const [whole, cut] = await Promise.all([bundleOf(DESIGN), bundleOf({ ...DESIGN, shards: 3 })]);
  expect(
    range(3)
      .map((shard) => cut.text(`train-0000${shard}-of-00003.jsonl`))
      .join(''),
  ).toBe(whole.text('train.jsonl'));
});

it('pads rows, with masks, lengths and features of the unpadded tokens', async () => {
  const plain = idsOf((await bundleOf(DESIGN)).lines('train.jsonl'));
  const padded = await bundleOf({ ...DESIGN, padding: true, pad_token: 7, include_features: true });
  expect(padded.lines('train.jsonl')).toEqual(
    plain.map((row) => ({
      input_ids: range(60).map((place) => row[place] ?? 7),
      attention_mask: range(60).map((place) => Number(place < row.length)),
      original_length: row.length,
      features: {
        length: row.length,
        unique_tokens: new Set(row).size,
        repetition_ratio: expect.closeTo(repetitionOf(row) || 0, 5),
        entropy: expect.closeTo(entropyOf(row), 5),
        complexity: expect.closeTo(entropyOf(row) / Math.log2(row.length) || 0, 5),
      },
    })),
  );
});

it('gives each stage the rows within its bounds, cut only in a stage by complexity', async () => {
  const stages = {
    simple: { min_complexity: 0.2, max_complexity: 0.8, max_length: 20, steps: 5 },
    ranged: { min_length: 4, max_length: 20, min_entropy: 2, max_entropy: 3.5 },
  };
  const { lines, text, manifest } = await bundleOf({ ...DESIGN, stages });
  const train = idsOf(lines('train.jsonl')).map((row, index) => ({ input_ids: row, index }));
  const within = (value, low, high) => value >= low - 1e-9 && value <= high + 1e-9;
  const expected = {
    simple: train
      .filter(({ input_ids: row }) => within(entropyOf(row) / Math.log2(row.length), 0.2, 0.8))
      .map(({ input_ids, index }) => ({ input_ids: input_ids.slice(0, 20), index })),
    ranged: train.filter(({ input_ids: row }) => within(row.length, 4, 20) && within(entropyOf(row), 2, 3.5)),
  };
  for (const [name, rows] of Object.entries(expected)) {
    expect(rows.length).toBeGreaterThan(10);
    expect(lines(`curriculum/${name}.jsonl`)).toEqual(rows);
    expect(lines(`curriculum/${name}.indexes.txt`)).toEqual(rows.map(({ index }) => index));
    expect(manifest.counts[`stage_${name}_rows`]).toBe(rows.length);
  }
  expect(JSON.parse(text('training_plan.json'))).toMatchObject({
    stages: [
      { name: 'simple', first_step: 0, truncate_to: 20 },
      { name: 'ranged', first_step: 5, truncate_to: null },
    ],
    kl_annealing: { schedule_type: 'linear', initial_weight: 0, final_weight: 1, annealing_steps: 10_000 },
    free_bits: { initial_bits: 2, final_bits: 0.5, schedule_steps: 8000 },
  });
});

it('scoring.json labels a named test by its split', async () => {
  const design = {
    generator: 'k_hop',
    num_train: 9,
    num_val: 3,
    test_splits: [{ name: 'far', rows: 3, overrides: { max_hops: 9 } }],
  };
  const { files } = planBundle(openDesign(design).design);
  let text = '';
  for await (const chunk of files.find(({ path }) => path === 'scoring.json').chunks({})) text += Buffer.from(chunk);
  expect(JSON.parse(text).sets.map(({ label }) => label)).toEqual([
    'Training rows',
    'Validation rows',
    'Rows of test_far',
  ]);
});
