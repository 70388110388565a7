import fc from 'fast-check';
import { openDesign } from '../design/design';
import { problemsOf } from './bundle';

export const percent = (min = 0, max = 100) => fc.integer({ min, max }).map((value) => value / 100);
export const sometimes = (settings) => fc.oneof(fc.constant({}), fc.record(settings));

/** A share in whole percent of a total, by the rule "ranks below share × total", in integer arithmetic. */
export const exactShare = (share, total) => Math.ceil((Math.round(share * 100) * total) / 100);

const sizes = fc.oneof(
  {
    weight: 8,
    arbitrary: fc.record({
      subjects: fc.integer({ min: 1, max: 40 }),
      relationships: fc.integer({ min: 1, max: 4 }),
      objects: fc.integer({ min: 1, max: 13 }),
      repeats: fc.integer({ min: 1, max: 7 }),
    }),
  },
  {
    weight: 1,
    arbitrary: fc.record({
      subjects: fc.constantFrom(7, 1000, 1009),
      relationships: fc.constant(2),
      objects: fc.constantFrom(999, 1013),
      repeats: fc.constant(1),
    }),
  },
);

/** Small valid designs in which every feature meets every other. */
export const factsDesigns = fc
  .tuple(
    sizes,
    fc.record({ seed: fc.maxSafeNat(), shuffle: fc.boolean(), shards: fc.integer({ min: 1, max: 5 }) }),
    fc.oneof(
      { weight: 2, arbitrary: fc.constant({}) },
      {
        weight: 4,
        arbitrary: fc.record({ phrase_creator: fc.constantFrom('inverted', 'nonsense'), inversion_frac: percent() }),
      },
      { weight: 1, arbitrary: fc.constant({ phrase_creator: 'simplerepeats' }) },
    ),
    sometimes({ object_distribution: fc.constant('zipf'), zipf_exponent: percent(0, 400) }),
    sometimes({
      correlated_pair: fc.constant(true),
      correlation_strength: percent(),
      binarize_first_correlated: fc.boolean(),
    }),
    sometimes({
      num_nested_objects: fc.integer({ min: 1, max: 5 }),
      obj_nested_obj_edges_upweight: fc.integer({ min: 1, max: 3 }),
      nested_holdout_frac: percent(),
    }),
    sometimes({ minority_position_entity_frac: percent(1), minority_position_frac: percent() }),
    sometimes({ questions_frac: percent(1, 250), questions_entity_frac: percent(1) }),
  )
  .map((parts) => Object.assign({}, ...parts))
  // This grammar has 432 probe files, which are slow to read back for the larger graphs.
  .filter((design) => design.phrase_creator !== 'simplerepeats' || (design.subjects < 12 && design.objects < 20))
  .filter((design) => problemsOf(() => openDesign(design)).length === 0)
  .map((design) => openDesign(design).design);
