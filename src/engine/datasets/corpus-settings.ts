/** Works out the settings that reproduce an existing dataset's corpus from those that its `args.json` records. */
import { countsOf } from '../facts/exposure/corpus-plan';
import { Exposure, isEven } from '../facts/exposure/exposure';
import type { FactsDesign } from '../facts/settings/schema';

/** The settings of the corpus that are taken over from `args.json`. */
export const CORPUS_KEYS = [
  'repeats',
  'shuffle',
  'permute',
  'wordings',
  'held_out_wordings',
  'pronouns',
  'phrase_creator',
  'inversion_frac',
  'minority_position_frac',
  'questions_frac',
  'obj_nested_obj_edges_upweight',
  'exposure_distribution',
  'exposure_exponent',
  'cohorts',
  'reversed_frac',
];

export function pickSettings(values: Record<string, unknown>, keys: readonly string[]): Partial<FactsDesign> {
  return Object.fromEntries(keys.filter((key) => key in values).map((key) => [key, values[key]]));
}

/** The settings with which Tokenloom writes the corpus that Behemoth wrote for the recorded ones. */
function asBehemothWrites(design: FactsDesign, askedSubjects: number): Partial<FactsDesign> {
  const { repeats, inversion_frac: share } = design;
  const { objectFacts, subjectNestedFacts, statements } = countsOf(design);
  // Behemoth asks about each fact of an asked subject equally often, and rounds that number down.
  const questionsPerFact =
    askedSubjects > 0 ? Math.trunc((repeats / design.questions_entity_frac) * design.questions_frac) : 0;
  return {
    // Behemoth shuffles single sentences, whatever its settings say.
    shuffle: true,
    shards: design.shards,
    // Behemoth ignores the inverted share in one grammar, and in another takes it for the share that is not inverted.
    inversion_frac: { inverted: share, simplerepeats: 0, nonsense: Number((1 - share).toFixed(12)) }[
      design.phrase_creator
    ],
    questions_frac:
      (questionsPerFact * askedSubjects * (objectFacts + subjectNestedFacts)) / (statements * design.subjects),
  };
}

export function corpusSettings(design: FactsDesign, askedSubjects: number, isBehemoths: boolean): Partial<FactsDesign> {
  const seen = new Exposure(design).seen.size;
  // The seed decides which subjects are in which cohort, and which are reversed.
  const seedSettings = (!isEven(design) || design.reversed_frac > 0) && {
    seed: design.seed,
    nested_holdout_frac: (design.stored_graph?.holdout_subjects.length ?? 0) / seen,
  };
  const settings = {
    ...pickSettings(design, CORPUS_KEYS),
    ...seedSettings,
    ...(isBehemoths && asBehemothWrites(design, askedSubjects)),
  };
  return askedSubjects > 0 && settings.questions_frac
    ? { ...settings, questions_entity_frac: askedSubjects / seen }
    : { ...settings, questions_frac: 0 };
}
