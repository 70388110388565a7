import { describe, expect, it } from 'vitest';
import { vmRunner } from '../../cli/code-runner';
import { bestShortcuts, splitOutlines } from '../analysis/baselines/test-sets';
import { checkedDesign } from '../design/checked-code';
import { openDesign } from '../design/design';
import { problemsOf } from '../testing/bundle';
import { bundleOf, collect } from '../testing/sequences';
import { solve } from '../testing/solvers';
import { tally } from '../testing/statistics';
import { sequencesDatasetOf } from './dataset';

const RECALL = { num_pairs: 2, seq_length: 8, vocab_size: 32, num_train: 60, num_val: 6 };
const sized = (pairs) => ({ num_pairs: pairs, seq_length: 4 * pairs });
const answersIn = ({ labels }) => labels.filter((label) => label !== -100).length;

describe('named tests', () => {
  it('are splits of their own beside the others, which they leave alone', async () => {
    const plain = { ...RECALL, num_test: 3, test_overrides: sized(5), disjoint_splits: true };
    const [without, bundle] = await Promise.all(
      [plain, { ...plain, test_splits: { three: { rows: 4, ...sized(3) }, 7: { rows: 2, overrides: sized(7) } } }].map(
        bundleOf,
      ),
    );
    for (const split of ['train', 'val', 'test'])
      expect(bundle.text(`${split}.jsonl`)).toBe(without.text(`${split}.jsonl`));
    expect(['test_three', 'test_7'].map((name) => bundle.lines(`${name}.jsonl`).map(answersIn))).toEqual([
      [3, 3, 3, 3],
      [7, 7],
    ]);
    const { sets } = JSON.parse(bundle.text('scoring.json'));
    expect(sets.slice(2).map(({ at, chance }) => [at.value, at.trained, 1 / chance])).toEqual(
      [5, 7, 3].map((n) => [n, [2, 2], n]),
    );
    expect(bundle.text('README.md')).toContain('| test_7 | 2 | 1 | num_pairs 7, seq_length 28 |');
  });

  it('stand against the whole range that training has', async () => {
    const { design } = openDesign({
      max_hops: 4,
      num_train: 9,
      test_splits: [{ min_hops: 4 }, { min_hops: 8, max_hops: 8 }],
    });
    expect((await splitOutlines(sequencesDatasetOf(design))).at(-1).at).toMatchObject({ value: 8, trained: [1, 4] });
  });

  it('have no row of training or validation where splits are disjoint', async () => {
    const bundle = await bundleOf({
      vocab_size: 3,
      seq_length: 6,
      num_train: 900,
      num_val: 90,
      disjoint_splits: true,
      test_splits: [{ name: 'a', rows: 90 }],
    });
    const others = bundle.text('train.jsonl') + bundle.text('val.jsonl');
    expect(
      bundle
        .text('test_a.jsonl')
        .trim()
        .split('\n')
        .filter((line) => others.includes(line)),
    ).toEqual([]);
  });

  it.each([
    [{ test_splits: [{ name: 'a', vocab_size: 9 }] }, 'Test a cannot differ in "vocab_size"'],
    [{ test_splits: [{ name: 'a', num_pairs: 9 }] }, 'In test a, num_pairs'],
    [{ test_splits: [{ name: 'a' }, { name: 'A' }] }, 'name of two tests'],
    [{ test_splits: [{ name: 'a_labels' }] }, 'ends in a word that is kept for other files'],
    [{ test_splits: [{ name: '../a' }] }, 'is not a name'],
    [{ train_mix: [{ weight: 0 }] }, 'is too small'],
    [{ train_mix: [sized(3)], stages: [{ overrides: sized(4) }] }, 'No part of train_mix has the overrides of stage1'],
    [{ stages: [{ overrides: { num_pairs: 3 } }] }, 'In stage stage1, num_pairs'],
  ])('refuse %j', (settings, cause) => {
    expect(problemsOf(() => openDesign({ ...RECALL, ...settings }))[0].cause).toContain(cause);
  });
});

it('a training split mixes sizes in exact shares, and chance follows its answers', async () => {
  const bundle = await bundleOf({ ...RECALL, train_mix: [{ weight: 2 }, sized(6)], formats: ['jsonl', 'npy'] });
  expect(tally(bundle.lines('train.jsonl'), answersIn)).toEqual(
    new Map([
      [2, 40],
      [6, 20],
    ]),
  );
  expect(tally(bundle.lines('val.jsonl'), answersIn)).toEqual(
    new Map([
      [2, 4],
      [6, 2],
    ]),
  );
  expect([bundle.manifest.counts.train_max_length, bundle.files.has('train_lengths.npy')]).toEqual([24, true]);
  // A guess among a row's values is right once in each row.
  expect(JSON.parse(bundle.text('scoring.json')).sets[0].chance).toBeCloseTo(60 / 200);
});

it('a stage with overrides takes just the rows of that difficulty, and one without takes all and adds none', async () => {
  const stages = [{ name: 'easy', overrides: sized(1) }, { name: 'hard', overrides: sized(4) }, { name: 'all' }];
  const bundle = await bundleOf({ ...RECALL, stages });
  const countsOf = (name) => [...tally(bundle.lines(`curriculum/${name}.jsonl`), answersIn)].sort();
  expect(stages.map(({ name }) => countsOf(name))).toEqual([
    [[1, 30]],
    [[4, 30]],
    [
      [1, 30],
      [4, 30],
    ],
  ]);
});

describe('a mixture with scored tasks', () => {
  const MIXED = {
    mixture: { modular_arithmetic: 1, flip_flop: 1, random: 1 },
    seq_length: 24,
    vocab_size: 40,
    num_train: 90,
  };

  it('keeps their labels, scores other rows whole, and gives noise to those alone', async () => {
    const { train } = sequencesDatasetOf(
      openDesign({ ...MIXED, noise_probability: 0.5, disjoint_splits: true }).design,
    );
    for (const [index, { tokens, labels, marks }] of (await collect(train.batches())).entries()) {
      const { generator, design } = train.partOf(index);
      const expected = generator.scored
        ? solve({ input_ids: tokens }, { ...design, generator: generator.name })
        : tokens;
      expect([labels, marks.includes('noise')]).toEqual([expected, !generator.scored]);
    }
    expect(Object.keys((await bundleOf({ ...MIXED, num_val: 0 })).lines('train.jsonl')[0])).toEqual([
      'input_ids',
      'labels',
    ]);
  });

  it('has the sizes that its tasks need', () => {
    expect(openDesign({ mixture: 'modular_arithmetic,state_tracking' }).design).toMatchObject({
      vocab_size: 61,
      seq_length: 129,
    });
    expect(problemsOf(() => openDesign({ ...MIXED, vocab_size: 20 }))).toMatchObject([{ field: 'vocab_size' }]);
    expect(problemsOf(() => openDesign({ mixture: 'flip_flop,k_hop', noise_probability: 0.1 }))[0].cause).toContain(
      'destroy answers',
    );
  });
});

describe('custom code with labels', () => {
  const code = `({ length, param, random }) => {
    const tokens = Array.from({ length }, () => random.below(9));
    return { tokens, labels: tokens.map((_, place) => (place >= param ? tokens[place - param] : -100)) };
  }`;
  const CUSTOM = {
    code,
    custom_param: 1,
    vocab_size: 9,
    seq_length: 6,
    num_train: 200,
    num_val: 20,
    disjoint_splits: true,
  };
  const datasetOf = async (settings) => {
    const runCode = vmRunner();
    return sequencesDatasetOf(await checkedDesign(openDesign({ ...CUSTOM, ...settings }).design, runCode), runCode);
  };

  it('is a scored task, with tests, chance and shortcuts', async () => {
    const dataset = await datasetOf({
      test_splits: [
        { rows: 20, custom_param: 2 },
        { rows: 20, custom_param: 4 },
      ],
    });
    for (const { tokens, labels } of await collect(dataset.splits[3].batches()))
      expect(labels).toEqual([-100, -100, -100, -100, tokens[0], tokens[1]]);
    const [train, val, , far] = await splitOutlines(dataset, await bestShortcuts(dataset));
    expect([val.shortcut.accuracy, far.name, far.at.value]).toEqual([1, 'test_4', 4]);
    expect(train.chance).toBeCloseTo(1 / 9, 1);
  });

  it('is told by running it, and not by its text or by what a saved design says', async () => {
    const plain = '({ random }) => ({ tokens: [random.below(9)], labels: [] }).tokens';
    expect((await datasetOf({ code: plain, code_labels: true })).train.labelled).toBe(false);
  });

  it.each([
    [{ noise_probability: 0.1 }, 'Noise would destroy answers'],
    [{ code: '() => ({ tokens: [1, 2], labels: [1] })' }, 'not a list as long as its 2 tokens'],
    [{ code: '() => ({ tokens: [1, 2], labels: [-1, 1] })' }, 'label 0 is -1'],
    [{ code: '() => ({ tokens: [1, 2], labels: [2, -100] })' }, 'only label is at position 0'],
    [
      { code: '({ index }) => (index < 3 ? { tokens: [1, 1], labels: [1, 1] } : [1])', disjoint_splits: false },
      'Row 3 of train has no labels',
    ],
  ])('is refused with %j', async (settings, cause) => {
    await expect(datasetOf(settings).then(({ train }) => collect(train.batches()))).rejects.toThrow(cause);
  });
});
