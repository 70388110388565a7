import { describe, expect, it } from 'vitest';
import { vmRunner } from '../../cli/code-runner';
import { overlapsOf } from '../analysis/measures/overlap';
import { sequencesPreview } from '../analysis/sequences/sequences-preview';
import { sizeOfGroups } from '../bundle/plans/plan';
import { planBundle } from '../bundle/plans/plan-bundle';
import { openDesign } from '../design/design';
import { PRESETS } from '../design/presets';
import { applies, settingsOf } from '../settings/setting';
import { slowIt } from '../testing/effort';
import { nonEmpty } from '../testing/outcomes';
import { bundleOf, collect } from '../testing/sequences';
import { tally } from '../testing/statistics';
import { sequencesDatasetOf } from './dataset';
import { isListed, MIXABLE } from './design-generators';
import { sequencesSchema } from './schema';

const datasetOf = (settings) => sequencesDatasetOf(openDesign({ kind: 'sequences', ...settings }).design, vmRunner());
const textsOf = (settings) =>
  Promise.all(
    datasetOf(settings).splits.map(async (split) =>
      (await collect(split.batches())).map(({ tokens }) => String(tokens)),
    ),
  );

function sharedRows([train, val, ...tests]) {
  const test = tests.flat();
  const [inTrain, inVal] = [new Set(train), new Set(val)];
  return val.filter((row) => inTrain.has(row)).length + test.filter((row) => inTrain.has(row) || inVal.has(row)).length;
}

const FEW_ROWS = {
  random: { vocab_size: 3, seq_length: 6, length_variation: 0.9 },
  pattern: { vocab_size: 3, seq_length: 6 },
  hierarchical: { vocab_size: 3, seq_length: 6 },
  conditional: { vocab_size: 6, seq_length: 6, num_conditions: 3 },
  template: { vocab_size: 30, seq_length: 3, templates: ['1 RANDOM 2'], noise_probability: 0.5 },
  latent_target: { num_blanks: 12, target_length: 2 },
  associative_recall: { vocab_size: 8, seq_length: 6, num_pairs: 1, answers_in_input: false },
  selective_copy: { vocab_size: 6, seq_length: 9, num_tokens_to_copy: 3 },
  k_hop: { vocab_size: 6, num_nodes: 3, max_hops: 2, num_queries: 1 },
  modular_arithmetic: { max_operations: 2, test_overrides: { max_operations: 3 } },
  grammar: { depth: 3 },
  markov: { vocab_size: 4, seq_length: 7, order: 1, sparsity: 0.25 },
  state_tracking: { group: 'cyclic', group_degree: 2, word_length: 9 },
  flip_flop: { seq_length: 12 },
  dyck: { bracket_kinds: 3, seq_length: 8 },
  bursty_classes: { num_classes: 8, num_labels: 4, num_examples: 2, burst_size: 1, task_test_rows: 50 },
  induction: { vocab_size: 4, seq_length: 8, num_triggers: 1, task_test_rows: 50 },
  mixture: { vocab_size: 3, seq_length: 6, mixture: { random: 1, pattern: 2 } },
  custom: { vocab_size: 9, code: '({ random }) => [0, 0, 0].map(() => random.below(9))' },
};
const SIZES = { num_train: 1500, num_val: 150, num_test: 150 };

describe('disjoint_splits', () => {
  it.each([...MIXABLE, 'mixture', 'custom'])('keeps the splits of %s apart', async (generator) => {
    const design = { generator, ...SIZES, ...FEW_ROWS[generator] };
    expect(sharedRows(await textsOf(design))).toBeGreaterThan(0);
    const apart = await textsOf({ ...design, disjoint_splits: true });
    expect([sharedRows(apart), apart.slice(0, 3).map(({ length }) => length)]).toEqual([0, [1500, 150, 150]]);
  });

  it('keeps each split when the others change size, and the shares of a mixture exact', async () => {
    const design = { generator: 'grammar', depth: 3, disjoint_splits: true, ...SIZES };
    const [[train, val], [shorter, same]] = await Promise.all(
      [design, { ...design, num_train: 20, num_test: 0 }].map(textsOf),
    );
    expect([shorter, same]).toEqual([train.slice(0, 20), val]);

    const mixture = { mixture: { random: 1, template: 2 }, templates: ['0 RANDOM*3'], seq_length: 4, vocab_size: 9 };
    const rows = await collect(datasetOf({ ...mixture, ...SIZES, disjoint_splits: true }).splits[1].batches());
    expect(tally(rows, ({ marks }) => marks[0]).get('fixed')).toBe(100);
  });

  it.each([
    [{ generator: 'grammar', depth: 1 }, 'raise `depth`, `symbols_per_level` or `rules_per_symbol`'],
    [{ vocab_size: 2, seq_length: 3, formats: ['npy'] }, 'raise `vocab_size`, `seq_length` or `noise_probability`'],
    [{ mixture: { random: 9, template: 1 }, templates: ['1 2'] }, 'raise `vocab_size`'],
    [{ code: '({ index }) => [index % 100]' }, 'draw more of each row'],
  ])('refuses %j before it writes', async (settings, fix) => {
    const { design } = openDesign({ kind: 'sequences', ...settings, num_train: 1e9, disjoint_splits: true });
    await expect(sizeOfGroups(planBundle(design, vmRunner()).groups, 'estimate')).rejects.toMatchObject({
      problems: [
        { field: 'disjoint_splits', cause: expect.stringContaining('too few'), fix: expect.stringContaining(fix) },
      ],
    });
  });

  it('draws the tree of the row that was kept', async () => {
    for (let seed = 0; seed < 12; seed++) {
      const dataset = datasetOf({
        generator: 'grammar',
        depth: 3,
        seed,
        num_train: 1,
        num_val: 0,
        disjoint_splits: true,
      });
      const [{ charts }] = (await sequencesPreview(dataset, 'quick')).sections;
      const leaves = charts[0].nodes.filter(({ level }) => level === 3).map(({ name }) => Number(name));
      expect(leaves).toEqual((await collect(dataset.train.batches()))[0].tokens);
    }
  });

  slowIt('is on in every preset whose first rows repeat', async () => {
    const unprotected = PRESETS.filter(
      ({ settings }) => settings.kind === 'sequences' && !settings.disjoint_splits && !isListed(settings),
    );
    for (const { name, settings } of nonEmpty(unprotected)) {
      const rows = (await textsOf({ ...settings, num_train: 1000, num_val: 100 })).flat();
      expect(new Set(rows).size, name).toBe(rows.length);
    }
    expect(
      PRESETS.filter(
        ({ settings }) => /grammar|arithmetic|latent/.test(settings.generator) && !settings.disjoint_splits,
      ),
    ).toEqual([]);
  });
});

describe('with disjoint_splits off', () => {
  it('the card and the page give the true overlap, and name the key', async () => {
    const design = { generator: 'grammar', depth: 3, num_train: 3000, num_val: 400 };
    const shared = sharedRows([...(await textsOf(design)), []]);
    expect((await bundleOf(design)).text('README.md')).toContain(
      `${shared} of 400 val rows (${shared / 4}%) also stand in training. Turn \`disjoint_splits\` on`,
    );
    const { checks } = await sequencesPreview(datasetOf(design), 'thorough');
    expect(checks.issues.at(-1)).toMatchObject({ count: shared, advice: expect.stringContaining('disjoint_splits') });
  });

  slowIt('the count goes past the first rows only where rows repeat', async () => {
    const overlapOf = async (settings) =>
      (await overlapsOf(datasetOf({ num_train: 40_000, num_val: 100, ...settings })))[0];
    expect(await overlapOf({ generator: 'latent_target' })).toMatchObject({ exact: true, trainRows: 40_000 });
    expect(await overlapOf({ generator: 'random' })).toMatchObject({ exact: false, shared: 0 });
  });

  it.each(Object.keys(FEW_ROWS))('the advice for %s names only settings that it has', async (generator) => {
    const dataset = datasetOf({ generator, ...SIZES, ...FEW_ROWS[generator] });
    const advice = (await sequencesPreview(dataset, 'thorough')).checks.issues.map((issue) => issue.advice).join(' ');
    const named = settingsOf(sequencesSchema).filter(({ key }) => new RegExp(`\\b${key}\\b`).test(advice));
    expect(named.length).toBeGreaterThan(1);
    expect(named.filter((setting) => !applies(setting, dataset.design))).toEqual([]);
  });
});
