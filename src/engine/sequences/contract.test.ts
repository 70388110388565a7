/** What every generator of the registry owes, under every variation that it allows. */
import { describe, expect, it } from 'vitest';
import { openDesign } from '../design/design';
import { problemsOf } from '../testing/bundle';
import { collect } from '../testing/sequences';
import { SOLVERS, solve } from '../testing/solvers';
import { sequencesDatasetOf } from './dataset';
import { GENERATORS } from './registry';

const VARIATIONS = [
  { noise_probability: 0.3 },
  { length_variation: 0.6 },
  { vocab_distribution: 'zipf' },
  { disjoint_splits: true },
  { answers_in_input: false },
];
const COMBINATIONS = VARIATIONS.reduce((all, one) => all.flatMap((some) => [some, { ...some, ...one }]), [{}]);

/** These list their rows, and so take no number of them. */
const SMALLER = {
  modular_addition: { modulus: 5 },
  composition: { num_entities: 6, num_relations: 5, edges_per_entity: 4, ood_frac: 0.4, two_hop_ratio: 1 },
};

it('no two generators share the key of a setting or the name of a test', () => {
  const keys = GENERATORS.flatMap(({ settings }) => Object.keys(settings));
  const tests = GENERATORS.flatMap(({ tests = [] }) => tests.map(({ name }) => name));
  expect([new Set(keys).size, new Set(tests).size]).toEqual([keys.length, tests.length]);
});

describe.each(GENERATORS)('$name', ({ name, scored, hidesAnswers, alwaysShowsAnswers, defaults, derives }) => {
  const length = defaults?.seq_length || derives?.seq_length ? {} : { seq_length: 40 };
  const datasets = COMBINATIONS.map((variation) => ({
    generator: name,
    num_train: 9,
    num_val: 4,
    num_test: 3,
    task_test_rows: 4,
    ...length,
    ...SMALLER[name],
    ...variation,
  }))
    .filter((design) => problemsOf(() => openDesign(design)).length === 0)
    .map((design) => sequencesDatasetOf(openDesign(design).design));
  const splits = datasets.flatMap((dataset) => dataset.splits);

  it('keeps its rows in range, and makes them alike in any order', async () => {
    expect(datasets.length).toBeGreaterThanOrEqual(4);
    for (const split of splits) {
      const rows = await collect(split.batches());
      expect(rows.length).toBe(split.rows);
      for (const { tokens } of rows) {
        expect(tokens.length >= (split.ragged ? 1 : split.width) && tokens.length <= split.width).toBe(true);
        expect(Math.min(...tokens) >= 0 && Math.max(...tokens) < split.design.vocab_size).toBe(true);
      }
      const fresh = sequencesDatasetOf(split.design).splits.find((other) => other.name === split.name);
      const backwards = [...rows.keys()].reverse();
      expect(await collect([await fresh.pick(backwards)])).toEqual(rows.toReversed());
      expect(await collect(fresh.batches(2, 3))).toEqual([rows[2]]);
    }
  });

  it(scored ? 'has the labels that a solver finds, and shows them only when asked' : 'has no labels', async () => {
    expect(name in SOLVERS).toBe(Boolean(scored));
    for (const split of splits) {
      for (const { tokens, labels } of await collect(split.batches())) {
        expect(labels).toEqual(
          scored ? solve({ input_ids: tokens }, split.design, split.name) : tokens.map(() => -100),
        );
        const shown = labels.flatMap((label, place) => (label === -100 ? [] : [label === tokens[place]]));
        // An input with no place for answers has the next element there, which may equal one by chance.
        if (hidesAnswers) continue;
        expect(new Set(shown)).toEqual(new Set(scored ? [alwaysShowsAnswers ?? split.design.answers_in_input] : []));
      }
    }
  });

  if (scored)
    it('takes no variation that could spoil an answer', () => {
      for (const variation of VARIATIONS.slice(0, 3))
        expect(problemsOf(() => openDesign({ generator: name, ...variation }))).toMatchObject([
          { field: Object.keys(variation)[0] },
        ]);
    });
});
