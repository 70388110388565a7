import { expect, it } from 'vitest';
import { sweepChart } from '../analysis/sweeps/sweep-chart';
import { sweepFigures } from '../analysis/sweeps/sweep-preview';
import { problemsOf } from '../testing/bundle';
import { openDesign, withDefaults } from './design';
import { differencesOf } from './differences';
import { firstValues } from './first-values';
import { PRESETS } from './presets';
import { variantsOf } from './sweep';
import { sweepableSettings } from './sweepable';

it('reads lists as people type them', () => {
  const { design } = openDesign({ sweep: { seed: '1..3, 9', subjects: ['1k', 20] } });
  expect(design.sweep).toEqual({ seed: [1, 2, 3, 9], subjects: [1000, 20] });
  expect(openDesign({ sweep: '{"shuffle": "false true"}' }).design.sweep).toEqual({ shuffle: [false, true] });
});

it("works out each variant's derived sizes afresh", () => {
  const { design } = openDesign({ generator: 'modular_arithmetic', sweep: { max_operations: [2, 20] } });
  expect(variantsOf(design).map((variant) => variant.design.seq_length)).toEqual([7, 43]);
});

it('plots each variant at its own place', async () => {
  const sweep = { subjects: [10, 30, 20], repeats: [2, 5] };
  const { design } = openDesign({ relationships: 3, sweep });
  const figures = await sweepFigures(design);
  const { x, series } = sweepChart(design, figures, 'sentences');
  expect(x).toMatchObject({ values: [10, 20, 30], scale: 'linear' });
  expect(series).toMatchObject(
    sweep.repeats.map((repeats) => ({
      name: `Repeats ${repeats}`,
      values: x.values.map((subjects) => subjects * 3 * repeats),
    })),
  );
});

it.each([
  [{ seed: [1], repeats: [1], subjects: [1] }, /varies 3 settings/],
  [{ seed: '1..99999999999' }, /more than 100 variants/],
  [{ sead: [1] }, /nearest is "seed"/],
  [{ formats: ['npy'] }, /not a number or a choice/],
  [{ seed: [] }, /is empty/],
  [{ seed: [[1]] }, /is not a number/],
  [{ subjects: '1,000' }, /write 1000 or 1k/],
  [{ subjects: [5, 0] }, /With subjects 0, subjects: 0 is too small/],
  [{ subjects: [1000, '1k'] }, /with subjects 1000 stands twice/],
  [{ correlation_strength: [0.1, 0.9] }, /no effect unless `correlated_pair`/],
])('refuses %j', (sweep, message) => {
  const [{ field, cause, fix }] = problemsOf(() => openDesign({ sweep }));
  expect(field).toBe('sweep');
  expect(`${cause} ${fix}`).toMatch(message);
});

it('gives each generator its own default sizes, but keeps a size that was set', () => {
  const { design } = openDesign({
    seq_length: 100,
    sweep: { generator: ['selective_copy', 'associative_recall', 'random'] },
  });
  expect(variantsOf(design).map((variant) => [variant.design.vocab_size, variant.design.seq_length])).toEqual([
    [16, 100],
    [8192, 100],
    [10_000, 100],
  ]);
});

it('warns of the variants, not of the design that they start from', () => {
  const warned = (sweep) =>
    openDesign({ objects: 5, correlation_strength: 0.7, sweep }).warnings.map(({ cause }) => cause);
  expect(warned({ correlated_pair: [false, true] })).toEqual([]);
  expect(warned({ seed: [1, 2] })).toEqual([expect.stringMatching(/^It has no effect/)]);
  expect(warned({ correlated_pair: [true], correlation_strength: [0.01, 0.9] })).toEqual([
    expect.stringMatching(/^With .* correlation_strength 0.01: /),
  ]);
});

it('begins a sweep of any setting with several values that the design takes', () => {
  for (const name of ['Nested', 'Patterns', 'Small recall']) {
    const draft = withDefaults(PRESETS.find((preset) => preset.name === name).settings);
    const fits = (key, values) => problemsOf(() => openDesign({ ...draft, sweep: { [key]: values } })).length === 0;
    const lacking = [...sweepableSettings(draft).values()]
      // No value but 0 fits reversed_frac until objects are one to one.
      .filter(({ unmet, control, path }) => !unmet && control.type === 'number' && path !== 'reversed_frac')
      .filter((one) => !firstValues(one, draft).some((values) => values.length > 1 && fits(one.path, values)));
    expect(
      lacking.map(({ path }) => path),
      name,
    ).toEqual([]);
  }
});

it('tells sweeps apart in words', () => {
  const [before, after] = [{}, { seed: [1, 2], repeats: [5, 10] }].map((sweep) => openDesign({ sweep }).design);
  expect(differencesOf(before, after)).toMatchObject([{ before: 'none', after: 'Seed 1, 2; Repeats 5, 10' }]);
});
