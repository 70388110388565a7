import fc from 'fast-check';
import { openDesign } from '../design/design';
import { problemsOf } from './bundle';
import { factsDesigns, percent, sometimes } from './facts-designs';
import { range } from './statistics';

const cohorts = fc
  .array(fc.record({ share: percent(1, 40), repeats: fc.constantFrom(0, 0, 1, 1, 2, 5, 12) }), { maxLength: 3 })
  .map((list) => list.map((cohort, place) => ({ name: `c${place}`, ...cohort })));

/** The same design over a user's table with empty cells. Its objects are unique if the design's are. */
export function asTable(design, isFilled) {
  const { subjects, relationships, objects, object_distribution } = design;
  const cells = range(subjects * relationships).map((cell) => {
    const [subject, relationship] = [Math.floor(cell / relationships), cell % relationships];
    const object = object_distribution === 'one_to_one' ? subject + relationship : subject * subject + cell;
    return relationship === subject % relationships || isFilled[cell % isFilled.length] ? object % objects : -1;
  });
  const named = (prefix, count) => range(count).map((n) => `${prefix}${n}`);
  const lists = { minority_objects: [], nested_objects: [], question_subjects: [], holdout_subjects: [] };
  const labels = {
    subjects: named('s', subjects),
    relationships: named('r', relationships),
    objects: range(relationships).map(() => named('o', objects)),
  };
  return {
    ...design,
    object_distribution: 'uniform',
    correlated_pair: false,
    num_nested_objects: 0,
    nested_holdout_frac: 0,
    minority_position_entity_frac: 0,
    stored_graph: { ...lists, objects: cells, tokens: null, labels },
  };
}

/** Small valid designs in which cohorts, long tails, reversal and tables meet every other feature. */
export const exposureDesigns = fc
  .tuple(
    factsDesigns.filter(({ subjects, objects }) => subjects < 100 && objects < 100),
    cohorts,
    sometimes({ exposure_distribution: fc.constant('zipf'), exposure_exponent: percent(0, 300) }),
    sometimes({ spare: fc.constantFrom(0, 0, 1, 5), reversed_frac: fc.oneof(fc.constant(0), percent(), percent()) }),
    fc.option(fc.array(fc.boolean(), { minLength: 1, maxLength: 7 }), { freq: 2 }),
    fc.boolean(),
  )
  .map(([base, list, tail, { spare, reversed_frac }, isFilled, mayBeTable]) => {
    const unique = spare !== undefined && {
      object_distribution: 'one_to_one',
      objects: base.subjects + spare,
      binarize_first_correlated: false,
      reversed_frac,
      ...(reversed_frac > 0 && { minority_position_entity_frac: 0 }),
    };
    const design = { ...base, cohorts: list, ...tail, ...unique };
    return mayBeTable && isFilled ? asTable(design, isFilled) : design;
  })
  .filter((design) => problemsOf(() => openDesign(design)).length === 0)
  .map((design) => openDesign(design).design);

/** The rows of `metadata/table.csv` by subject, as far as they are about exposure. */
export function subjectsOf(bundle, design) {
  const [header, ...rows] = bundle
    .text('metadata/table.csv')
    .trim()
    .split(/\r?\n/)
    .map((line) => line.split(','));
  return rows.map((row, subject) => {
    const cell = (name) => row[header.indexOf(name)];
    return {
      subject,
      repeats: Number(cell('repeats') ?? design.repeats),
      cohort: cell('cohort') ?? 'other',
      isReversed: cell('reversed') === '1',
      isHeldOut: cell('nested_holdout') === '1',
    };
  });
}
