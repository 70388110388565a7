import { shareOf } from '../random/share';
import { LIMITS } from './limits';
import type { FactsDesign } from './schema';

const SENTENCES_PER_SHARD = 100_000;
const MIN_VALIDATION_SENTENCES = 2000;
const MAX_VALIDATION_SENTENCES = 10_000;

/** How many there are of everything in a design. All of it is arithmetic: nothing is generated to count it. */
export interface Counts {
  /** Subject-to-object facts: the rows of the graph. */
  readonly objectFacts: number;
  /** Subjects whose subject-to-nested facts are stated, and those for which they are held out. */
  readonly nestedSubjects: number;
  readonly heldOutSubjects: number;
  readonly subjectNestedFacts: number;
  readonly objectNestedFacts: number;
  /** Distinct facts that are stated. */
  readonly facts: number;
  /** Facts with a minority object. */
  readonly disputedFacts: number;
  readonly statementsPerRepeat: number;
  readonly statements: number;
  readonly questionSubjects: number;
  readonly questions: number;
  readonly sentences: number;
  /** Sentences that are repeated in the validation text, for a trainer to report a loss on. */
  readonly validationSentences: number;
  /** A shard holds whole sentences, and whole biographies unless the corpus is shuffled. */
  readonly maxShards: number;
  readonly shards: number;
}

function countPresent(entries: readonly number[]): number {
  return entries.reduce((count, entry) => count + Number(entry >= 0), 0);
}

export function countsOf(design: FactsDesign): Counts {
  const { subjects, relationships, repeats, stored_graph: stored } = design;
  const nested = design.num_nested_objects > 0;

  const objectFacts = stored?.labels ? countPresent(stored.objects) : subjects * relationships;
  const heldOutSubjects = nested ? shareOf(design.nested_holdout_frac, subjects) : 0;
  const nestedSubjects = nested ? subjects - heldOutSubjects : 0;
  const subjectNestedFacts = nestedSubjects * relationships;
  const seededObjectNestedFacts = nested ? design.objects * relationships : 0;
  const objectNestedFacts = stored ? countPresent(stored.nested_objects) : seededObjectNestedFacts;

  const statementsPerRepeat =
    objectFacts + subjectNestedFacts + objectNestedFacts * design.obj_nested_obj_edges_upweight;
  const statements = statementsPerRepeat * repeats;
  const questions = shareOf(design.questions_frac, statements);
  const sentences = statements + questions;
  const maxShards = Math.min(LIMITS.shards, design.shuffle ? sentences : subjects * repeats);

  return {
    objectFacts,
    nestedSubjects,
    heldOutSubjects,
    subjectNestedFacts,
    objectNestedFacts,
    facts: objectFacts + subjectNestedFacts + objectNestedFacts,
    disputedFacts: stored
      ? countPresent(stored.minority_objects)
      : shareOf(design.minority_position_entity_frac, objectFacts),
    statementsPerRepeat,
    statements,
    questionSubjects: questions > 0 ? shareOf(design.questions_entity_frac, subjects) : 0,
    questions,
    sentences,
    validationSentences: Math.min(
      sentences,
      Math.max(MIN_VALIDATION_SENTENCES, Math.min(MAX_VALIDATION_SENTENCES, Math.ceil(sentences / 100))),
    ),
    maxShards,
    shards: design.shards ?? Math.min(maxShards, Math.max(1, Math.floor(sentences / SENTENCES_PER_SHARD))),
  };
}
