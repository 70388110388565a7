import { describe, expect, it } from 'vitest';
import * as z from 'zod/mini';
import { sweepFigures } from '../analysis/sweeps/sweep-preview';
import { isOneOf } from '../settings/setting';
import { choice, decimal, structured } from '../settings/setting-types';
import { problemsOf } from '../testing/bundle';
import { openDesign, withDefaults } from './design';
import { firstValues } from './first-values';
import { fragmentOf, openFragment } from './link';
import { bundleName } from './name';
import { dataVariantsOf, variantsOf } from './sweep';
import { sweepableAt, sweepableIn, sweepableSettings } from './sweepable';

const COHORT = { name: 'rare', share: 0.2, repeats: 1 };
const FACTS = { subjects: 100, objects: 20, repeats: 2, cohorts: [COHORT], edits: [{}, { suffix: 'b' }] };
const SEQUENCES = { generator: 'random', seq_length: 32, num_test: 5, stages: [{ name: 'all' }] };
const opened = (settings, sweep = {}) => openDesign({ ...settings, sweep }).design;

it.each([
  ['trial.width', 'Trial: Width', FACTS, [32, 128], (width) => ({ trial: { width } })],
  [
    'edits.1.num_ft_overrides',
    'Edit 2: Facts to change',
    FACTS,
    [2, 3],
    (num_ft_overrides) => ({ edits: [{}, { suffix: 'b', num_ft_overrides }] }),
  ],
  [
    'edits.0.cohort',
    'Edit 1: From cohort',
    FACTS,
    ['rare', 'other'],
    (cohort) => ({ edits: [{ cohort }, { suffix: 'b' }] }),
  ],
  ['cohorts.0.share', 'Cohort 1: Share', FACTS, ['10%', 0.5], (share) => ({ cohorts: [{ ...COHORT, share }] })],
  [
    'stages.0.max_length',
    'Stage 1: Max length',
    SEQUENCES,
    [40, 50],
    (max_length) => ({ stages: [{ name: 'all', max_length }] }),
  ],
  [
    'stages.0.overrides.seq_length',
    'Stage 1: Overrides: Length',
    SEQUENCES,
    [32],
    (seq_length) => ({ stages: [{ name: 'all', overrides: { seq_length } }] }),
  ],
  [
    'test_overrides.seq_length',
    'Test overrides: Length',
    SEQUENCES,
    [8, 64],
    (seq_length) => ({ test_overrides: { seq_length } }),
  ],
  [
    'mixture.pattern',
    'Mixture: Pattern',
    { mixture: { random: 1 } },
    [1, 3],
    (pattern) => ({ mixture: { random: 1, pattern } }),
  ],
])('a variant of %s is the design with that value written in its place', (path, label, base, values, changeOf) => {
  const variants = variantsOf(opened(base, { [path]: values }));
  expect(variants.map(({ design }) => design)).toEqual(values.map((value) => opened({ ...base, ...changeOf(value) })));
  expect(variants[0].labels).toEqual({ [path]: label });
});

it("starts from a group's default where only a variant uses the group", () => {
  const [{ design }] = variantsOf(opened({ generator: 'random' }, { generator: ['mixture'], 'mixture.pattern': [5] }));
  expect(design.mixture).toEqual({ pattern: 5, hierarchical: 1, conditional: 1 });
});

it.each([
  [{ 'trial.widht': [8] }, /nearest is "trial.width"/],
  [{ width: [8] }, /nearest is "trial.width"/],
  [{ 'edits.num_ft_overrides': [2] }, /nearest is "edits.0.num_ft_overrides"/],
  [{ 'edits.0': [2] }, /not a number or a choice/],
  [{ 'edits.00.seed': [2] }, /nearest is "edits.0.seed"/],
  [{ 'trial.constructor.name': [2] }, /not a number or a choice/],
  [{ 'edits.2.seed': [1] }, /past the end of edits, which has 2 items. .* the last is edits.1\./],
  [{ 'trial.width': [32, 30] }, /With trial.width 30, trial.width: Each of the 4 heads.* multiple of 8/],
  [{ seed: [1], 'cohorts.0.share': [2] }, /With seed 1 and cohorts.0.share 2, .* too large. Use a number from 0 to 1/],
  [{ 'edits.0.num_ft_overrides': [1, 999] }, /With edits.0.num_ft_overrides 999, edits.0/],
  [{ 'edits.0.suffix': ['../up'] }, /is not allowed/],
  [{ 'edits.0.suffix': ['x', 'X'] }, /stands twice/],
  [{ 'trial.latent_dim': [2, 3] }, /`trial.latent_dim` has no effect unless `model` is `free_transformer`/],
  [{ 'edits.0.get_correlated_tuples': [false] }, /no effect unless `correlated_pair`/],
  [{ 'trial.seed': '1..11', seed: '1..10' }, /more than 100 variants/],
  [{ 'trial.seed': '1..100 '.repeat(1_000_000) }, /more than 100 variants/],
])('refuses sweep %# with a cause and a fix', (sweep, message) => {
  const [{ field, cause, fix }] = problemsOf(() => opened(FACTS, sweep));
  expect(field).toBe('sweep');
  expect(`${cause} ${fix}`).toMatch(message);
});

it('says when the list of a path is empty', () => {
  expect(() => opened({}, { 'edits.0.seed': [1] })).toThrow(/which has 0 items. Add one to edits/);
});

it('does not warn of a setting that has an effect in some variant', () => {
  const design = { generator: 'random', trial: { latent_dim: 2 } };
  const fieldsWarnedOf = (sweep) => openDesign({ ...design, sweep }).warnings.map(({ field }) => field);
  expect(fieldsWarnedOf({ 'trial.model': ['transformer', 'free_transformer'] })).toEqual([]);
  expect(fieldsWarnedOf({ 'trial.seed': [1, 2] })).toEqual(['trial.latent_dim']);
});

it('suggests values that fit for the settings of a trial, a cohort and an edit', () => {
  const draft = withDefaults(FACTS);
  const suggested = (path) => firstValues(sweepableSettings(draft).get(path), draft)[0];
  expect(['trial.learning_rate', 'trial.steps', 'cohorts.0.share', 'edits.0.cohort'].map(suggested)).toEqual([
    [0.0015, 0.003, 0.006],
    [250, 500, 1000],
    [0.1, 0.2, 0.4],
    ['rare', 'other'],
  ]);
});

it('previews the size of a swept edit', async () => {
  const variants = await sweepFigures(opened(FACTS, { 'edits.1.num_ft_overrides': [2, 5] }));
  const changed = variants.map(({ figures }) => figures.find(({ label }) => label === 'Edit 2: changed facts').value);
  expect(changed).toEqual([2, 5]);
});

describe('a swept setting that changes no data', () => {
  const mixed = opened(FACTS, { 'trial.width': '32 128', 'cohorts.0.repeats': [1, 3] });

  it('has its variants for a trial, and survives a link', async () => {
    expect(variantsOf(mixed).map(({ values }) => values)).toEqual(
      [32, 128].flatMap((width) => [1, 3].map((repeats) => ({ 'trial.width': width, 'cohorts.0.repeats': repeats }))),
    );
    expect((await openFragment(await fragmentOf(mixed))).design).toEqual(mixed);
  });

  it('adds no bundle, and no point to the preview', async () => {
    expect(dataVariantsOf(mixed)).toEqual(variantsOf(opened(FACTS, { 'cohorts.0.repeats': [1, 3] })));
    expect((await sweepFigures(mixed)).map(({ values }) => values)).toEqual([[1], [3]]);
    const alone = opened(FACTS, { 'trial.width': [32, 128] });
    expect(dataVariantsOf(alone)).toEqual([]);
    expect(bundleName(alone)).toBe(bundleName(opened(FACTS)));
  });
});

it('finds the settings of a group inside a list from the schema alone, with what the group declares', () => {
  const described = (label) => ({ group: 'Any', label, help: '' });
  const training = z.strictObject({
    method: choice({ ...described('Method'), options: ['plain', 'npo'], default: 'plain' }),
    beta: decimal({ ...described('Beta'), needs: isOneOf('method', 'npo'), default: 0.5, min: 0, max: 9 }),
  });
  const edit = z.strictObject({
    training: structured({ ...described('How'), changesNoData: true, schema: training, read: (value) => value }),
  });
  const schema = z.strictObject({
    edits: structured({ ...described('Edits'), entryLabel: 'Edit', schema: z.array(edit), default: [] }),
  });
  const found = sweepableIn(schema, { edits: [{}, { training: { method: 'npo' } }] });
  expect(found.map(({ path, label, value, changesData, unmet }) => [path, label, value, changesData, !unmet])).toEqual([
    ['edits.0.training.method', 'Edit 1: Training: Method', 'plain', false, true],
    ['edits.0.training.beta', 'Edit 1: Training: Beta', 0.5, false, false],
    ['edits.1.training.method', 'Edit 2: Training: Method', 'npo', false, true],
    ['edits.1.training.beta', 'Edit 2: Training: Beta', 0.5, false, true],
  ]);
});

it('finds each setting by its path as the walk of the whole schema does, and nothing else', () => {
  for (const design of [opened(FACTS), opened(SEQUENCES), { ...opened(FACTS), stored_graph: {} }]) {
    const all = sweepableSettings(design);
    const others = ['subjects', 'trial', 'edits.0', 'edits.2.seed', 'seed.seed', 'stages.00.steps', 'constructor', ''];
    expect(all.size).toBeGreaterThan(30);
    for (const path of [...all.keys(), ...others]) expect(sweepableAt(design, path), path).toEqual(all.get(path));
  }
});
