/** Which subjects the corpus states how often, and how many there are of everything as a result. */
import { sumOf } from '../../arithmetic/sum';
import { shareOf } from '../../random/share';
import { oncePer } from '../../settings/once-per';
import { LIMITS } from '../settings/limits';
import type { FactsDesign } from '../settings/schema';
import { Exposure } from './exposure';
import { type FactTable, factTableOf } from './fact-table';
import { SentenceIndex } from './sentence-index';
import { SubjectGroups } from './subject-groups';

const SENTENCES_PER_SHARD = 100_000;
const MIN_VALIDATION_SENTENCES = 2000;
const MAX_VALIDATION_SENTENCES = 10_000;

/** How many there are of everything in a design. All of it is arithmetic: nothing is generated to count it. */
export interface Counts {
  /** Subject-to-object facts: the rows of the graph, and those of them that the corpus states. */
  readonly objectFacts: number;
  readonly statedObjectFacts: number;
  /** Subjects whose subject-to-nested facts are stated, and those for which they are held out. */
  readonly nestedSubjects: number;
  readonly heldOutSubjects: number;
  readonly subjectNestedFacts: number;
  readonly objectNestedFacts: number;
  /** Distinct facts that are stated. */
  readonly facts: number;
  /** Facts with a minority object. */
  readonly disputedFacts: number;
  /** The sentences in the grammar's forms. Questions and reversals come on top. */
  readonly statements: number;
  readonly questionSubjects: number;
  readonly questions: number;
  readonly reversals: number;
  readonly sentences: number;
  /** The repeats of all subjects together. */
  readonly biographies: number;
  /** Sentences that are repeated in the validation text, for a trainer to report a loss on. */
  readonly validationSentences: number;
  /** A shard holds whole sentences, and whole biographies unless the corpus is shuffled. */
  readonly maxShards: number;
  readonly shards: number;
}

/** Which subjects are stated how often. Making it draws no object, so it is quick enough to check a design with. */
export interface CorpusPlan {
  readonly exposure: Exposure;
  readonly table: FactTable;
  readonly groups: SubjectGroups;
  readonly index: SentenceIndex;
  readonly counts: Counts;
}

function countPresent(entries: readonly number[]): number {
  return sumOf(entries, (entry) => Number(entry >= 0));
}

export const corpusPlanOf = oncePer((design: FactsDesign): CorpusPlan => {
  const { stored_graph: stored } = design;
  const seededObjectNestedFacts = design.num_nested_objects > 0 ? design.objects * design.relationships : 0;
  const objectNestedFacts = stored ? countPresent(stored.nested_objects) : seededObjectNestedFacts;
  const exposure = new Exposure(design);
  const table = factTableOf(design);
  const groups = new SubjectGroups(design, exposure);
  const index = new SentenceIndex(design, exposure, table, groups, objectNestedFacts);

  const sentences = index.firstReversal + index.reversals.count;
  const biographies = sumOf(exposure.seen.tiers, ({ size, repeats }) => size * repeats);
  const maxShards = Math.min(LIMITS.shards, design.shuffle ? sentences : biographies);
  const counts = {
    objectFacts: table.all.size,
    statedObjectFacts: index.objectCells.size,
    nestedSubjects: groups.nested.size,
    heldOutSubjects: groups.heldOut,
    subjectNestedFacts: index.nestedCells.size,
    objectNestedFacts,
    facts: index.objectCells.size + index.nestedCells.size + objectNestedFacts,
    disputedFacts: stored
      ? countPresent(stored.minority_objects)
      : shareOf(design.minority_position_entity_frac, table.all.size),
    statements: index.statements.count,
    questionSubjects: groups.asked,
    questions: index.questions,
    reversals: index.reversals.count,
    sentences,
    biographies,
    validationSentences: Math.min(
      sentences,
      Math.max(MIN_VALIDATION_SENTENCES, Math.min(MAX_VALIDATION_SENTENCES, Math.ceil(sentences / 100))),
    ),
    maxShards,
    shards: design.shards ?? Math.min(maxShards, Math.max(1, Math.floor(sentences / SENTENCES_PER_SHARD))),
  };
  return { exposure, table, groups, index, counts };
});

export function countsOf(design: FactsDesign): Counts {
  return corpusPlanOf(design).counts;
}
