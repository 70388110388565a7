import { describe, expect, it } from 'vitest';
import { checkShortcuts } from '../analysis/baselines/shortcuts';
import { openDesign } from '../design/design';
import { problemsOf } from '../testing/bundle';
import { bundleOf } from '../testing/sequences';
import { range } from '../testing/statistics';
import { sequencesDatasetOf } from './dataset';

const textsOf = (bundle, split) => bundle.lines(`${split}.jsonl`).map(({ input_ids }) => input_ids.join(' '));

describe('modular_addition', () => {
  it('has every pair once, and an exact share of them in training', async () => {
    const bundle = await bundleOf({ modulus: 13, train_frac: 0.3 });
    const [train, val] = ['train', 'val'].map((split) => textsOf(bundle, split));
    const all = range(13).flatMap((a) => range(13).map((b) => `${a} ${b} 13 ${(a + b) % 13}`));
    expect([train.length, [...train, ...val].sort()]).toEqual([51, all.sort()]);
    expect(textsOf(await bundleOf({ modulus: 13, train_frac: 0.5 }), 'train').slice(0, 51)).toEqual(train);
    expect(openDesign(JSON.parse(bundle.text('design.json')))).toMatchObject({
      design: { num_train: 51 },
      warnings: [],
    });
  });

  it('says that it sets the rows itself', () => {
    expect(openDesign({ modulus: 13, num_train: 5, disjoint_splits: true }).warnings).toMatchObject([
      { field: 'num_train', cause: expect.stringContaining('raised from 5 to 51') },
    ]);
  });

  it('counts the swapped pair as a shortcut', async () => {
    const bundle = await bundleOf({ modulus: 23, train_frac: 0.6 });
    const [train, val] = ['train', 'val'].map((split) => textsOf(bundle, split));
    const swapped = val.filter((row) => train.includes(row.replace(/^(\d+) (\d+)/, '$2 $1'))).length / val.length;
    const [{ shortcuts }] = await checkShortcuts(sequencesDatasetOf(JSON.parse(bundle.text('design.json'))));
    const alone = shortcuts.find(({ name }) => name === 'the same pair, swapped, in training');
    expect(alone.accuracy - swapped).toBeGreaterThanOrEqual(0);
    expect(alone.accuracy - swapped).toBeLessThan(0.05);
    const easy = val.filter((row) => /^(\d+ )?0 /.test(row) || train.includes(row.replace(/^(\d+) (\d+)/, '$2 $1')));
    expect(shortcuts[0].name).toBe(`${alone.name}, or else adding 0`);
    expect(shortcuts[0].accuracy - easy.length / val.length).toBeGreaterThanOrEqual(0);
    expect(shortcuts[0].accuracy - easy.length / val.length).toBeLessThan(0.05);
  });
});

describe('composition', () => {
  const GRAPH = { num_entities: 40, num_relations: 9, edges_per_entity: 5, ood_frac: 0.2, test_pairs: 60 };

  it('trains on every edge once, chains only those in distribution, and tests on unseen chains of each kind', async () => {
    const bundle = await bundleOf({ ...GRAPH, two_hop_ratio: 2.5 });
    const rowsOf = (split) => bundle.lines(`${split}.jsonl`).map(({ input_ids }) => input_ids);
    const edges = new Map(
      rowsOf('train')
        .filter(({ length }) => length === 3)
        .map(([h, r, t]) => [`${h} ${r}`, t]),
    );
    const ood = new Set(JSON.parse(bundle.text('edges.json')).ood.map(([h, r]) => `${h} ${r}`));
    expect([edges.size, ood.size, rowsOf('train').length]).toEqual([200, 40, 200 + 2.5 * 160]);

    const chains = [...edges].flatMap(([first, bridge]) =>
      [...edges]
        .filter(([second]) => second.startsWith(`${bridge} `))
        .map(([second, tail]) => ({
          text: `${first} ${second.split(' ')[1]} ${tail}`,
          outside: Number(ood.has(first)) + Number(ood.has(second)),
        })),
    );
    const ofKind = (outside) => chains.filter((chain) => chain.outside === outside).map(({ text }) => text);
    const inside = ['train', 'val', 'test_id']
      .flatMap((split) => textsOf(bundle, split))
      .filter((row) => row.split(' ').length === 4);
    expect([inside.length, new Set(inside).size]).toEqual([520, 520]);
    expect(ofKind(0)).toEqual(expect.arrayContaining(inside));
    expect(textsOf(bundle, 'test_ood').sort()).toEqual(ofKind(2).sort());
    expect(textsOf(await bundleOf({ ...GRAPH, two_hop_ratio: 1 }), 'test_id')).toEqual(textsOf(bundle, 'test_id'));
  });

  it('refuses a ratio that the graph lacks paths for, with one that works', () => {
    const [{ field, fix }] = problemsOf(() => openDesign({ ...GRAPH, two_hop_ratio: 9 }));
    expect(field).toBe('two_hop_ratio');
    expect(openDesign({ ...GRAPH, two_hop_ratio: fix.match(/[\d.]+/)[0] }).design.num_val).toBeGreaterThan(0);
  });
});
