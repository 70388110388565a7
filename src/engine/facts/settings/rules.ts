/** Rules that span several settings. Those of one setting alone are in its declaration. */

import { shareOf } from '../../random/share';
import { formatProblems } from '../../settings/formats';
import { countOf, formatCount, formatDecimal } from '../../settings/numbers';
import type { Problem } from '../../settings/problem';
import { type Counts, corpusPlanOf, countsOf } from '../exposure/corpus-plan';
import { isEven } from '../exposure/exposure';
import { objectDistributions } from '../graph/graph';
import { LANGUAGES } from '../language/languages';
import { cohortProblems } from './cohorts';
import { LIMITS } from './limits';
import { oneToOneProblems, reversalProblems, reversalWarnings } from './reversal-rules';
import type { FactsDesign } from './schema';
import { storedGraphProblems } from './stored-graph-rules';

function* contradictions(design: FactsDesign): Generator<Problem> {
  const { objects } = design;
  yield* cohortProblems(design.cohorts, design.subjects);
  yield* oneToOneProblems(design);
  if (design.correlated_pair && design.relationships < 2) {
    const cause = 'A correlated pair needs two relationships.';
    yield { field: 'relationships', cause, fix: 'Use 2 or more, or turn correlated_pair off.' };
  }
  if (objects < 2 && (design.correlated_pair || design.minority_position_entity_frac > 0)) {
    const cause = `${design.correlated_pair ? 'A correlated pair' : 'A minority object'} needs a choice of objects.`;
    yield { field: 'objects', cause, fix: 'Use 2 or more.' };
  }
  if (design.num_nested_objects > objects) {
    const cause = `${countOf(objects, 'object')} cannot fill ${countOf(design.num_nested_objects, 'nested object')}.`;
    yield { field: 'num_nested_objects', cause, fix: `Use at most ${formatCount(objects)}, or raise objects.` };
  }
  if (design.nested_holdout_frac > 0 && design.num_nested_objects === 0) {
    const cause = 'There are no nested facts to hold out.';
    yield { field: 'nested_holdout_frac', cause, fix: 'Use 0, or set num_nested_objects.' };
  }
  if (design.phrase_creator === 'simplerepeats' && design.inversion_frac > 0) {
    const cause = 'The `simplerepeats` grammar has only one word order.';
    yield { field: 'inversion_frac', cause, fix: 'Use 0, or another `phrase_creator`.' };
  }
  if (design.questions_frac > 0 && design.questions_entity_frac === 0) {
    const cause = 'There are questions but no subjects to ask about.';
    yield { field: 'questions_entity_frac', cause, fix: 'Use more than 0, or set questions_frac to 0.' };
  }
  if (design.write_graph_only && design.validation_data_only) {
    const cause = 'A bundle cannot hold only the probes and only the graph.';
    yield { field: 'validation_data_only', cause, fix: 'Turn this or write_graph_only off.' };
  }
}

function* excesses(design: FactsDesign, counts: Counts): Generator<Problem> {
  const over = (what: string, count: number, limit: number): string =>
    `The design has ${formatCount(count)} ${what}, and the limit is ${formatCount(limit)}.`;

  const vocabulary = LANGUAGES[design.language].vocabularyBound(design);
  const mostPerRelationship = formatCount(Math.floor(LIMITS.graphRows / design.relationships));
  const fewerFacts = `Use at most ${mostPerRelationship}, or fewer relationships.`;
  if (vocabulary > LIMITS.vocabulary) {
    const cause = over('tokens of vocabulary', vocabulary, LIMITS.vocabulary);
    yield { field: 'relationships', cause, fix: 'Use fewer relationships or fewer objects.' };
  } else if (counts.objectFacts > LIMITS.graphRows) {
    yield { field: 'subjects', cause: over('subject facts', counts.objectFacts, LIMITS.graphRows), fix: fewerFacts };
  } else if (counts.objectNestedFacts > LIMITS.graphRows) {
    yield {
      field: 'objects',
      cause: over('object facts', counts.objectNestedFacts, LIMITS.graphRows),
      fix: fewerFacts,
    };
  } else if (counts.sentences > LIMITS.sentences) {
    const cause = over('sentences', counts.sentences, LIMITS.sentences);
    const perRepeat = (counts.statements * (1 + design.questions_frac) + counts.reversals) / design.repeats;
    const most = Math.floor(LIMITS.sentences / perRepeat);
    const fix = most > 0 ? `Use at most ${formatCount(most)}.` : 'Lower obj_nested_obj_edges_upweight.';
    yield { field: 'repeats', cause, fix: isEven(design) ? fix : 'Lower it, or the repeats of the cohorts.' };
  }
}

function* shortages(design: FactsDesign, counts: Counts): Generator<Problem> {
  yield* formatProblems(design.formats, LANGUAGES[design.language].vocabularyBound(design));
  if (counts.shards > counts.maxShards) {
    const cause = `Each shard needs at least one ${design.shuffle ? 'sentence' : 'biography'}.`;
    yield { field: 'shards', cause, fix: `Use at most ${formatCount(counts.maxShards)}.` };
  }
  if (counts.questions < counts.questionSubjects) {
    const least = formatDecimal((1.01 * counts.questionSubjects) / counts.statements);
    yield {
      field: 'questions_frac',
      cause: `${countOf(counts.questions, 'question')} cannot cover ${countOf(counts.questionSubjects, 'subject')}.`,
      fix: `Use ${least} or more, raise repeats, or lower questions_entity_frac.`,
    };
  }
}

/** Why a design cannot be generated. Each stage relies on the one before it being clean. */
export function factsProblems(design: FactsDesign): Problem[] {
  const stages = [
    () => contradictions(design),
    () => storedGraphProblems(design),
    () => LANGUAGES[design.language].problems(design),
    () => reversalProblems(design),
    () => excesses(design, countsOf(design)),
    () => shortages(design, countsOf(design)),
  ];
  for (const stage of stages) {
    const problems = [...stage()];
    if (problems.length > 0) return problems;
  }
  return [];
}

/** How often two independent relationships would have the same object index. */
function matchingChance(design: FactsDesign): number {
  const { first, others } = objectDistributions(design);
  let chance = 0;
  for (let object = 0; object < first.size; object++) chance += first.probability(object) * others.probability(object);
  return chance;
}

/** Warnings about settings that work, but are probably not what was meant. */
export function* factsWarnings(design: FactsDesign): Generator<Problem> {
  const chance = design.correlated_pair ? matchingChance(design) : 0;
  if (design.correlation_strength < chance - 1e-9) {
    yield {
      field: 'correlation_strength',
      cause: 'The two objects match less often than they would by chance.',
      fix: `For a positive correlation, use more than ${formatDecimal(chance)}.`,
    };
  }
  yield* LANGUAGES[design.language].warnings(design);
  yield* reversalWarnings(design);
  const { counts, exposure } = corpusPlanOf(design);
  if (counts.questions > 0 && exposure.seen.tiers.length > 1) {
    yield {
      field: 'questions_frac',
      cause:
        'Questions are spread evenly over the subjects asked about, so rare ones are seen more than their repeats say.',
      fix: 'Use 0 to keep exposure exact, or leave out the subjects that table.csv marks with "has_questions".',
    };
  }
  const { disputedFacts } = counts;
  const outvotes = ({ repeats }: { repeats: number }): boolean =>
    2 * Math.ceil(shareOf(design.minority_position_frac, disputedFacts * repeats) / disputedFacts) >= repeats;
  if (disputedFacts > 0 && exposure.seen.tiers.some(outvotes)) {
    yield {
      field: 'minority_position_frac',
      cause: 'Some facts give their minority object at least as often as the object that probes expect.',
      fix: design.minority_position_frac < 0.5 ? 'Raise repeats.' : 'For a true minority, use less than 0.5.',
    };
  }
}
