/** Gives an ID to every statement, question and reversal of the corpus. */
import { shareOf } from '../../random/share';
import { OBJECT_NESTED } from '../graph/fact';
import type { FactsDesign } from '../settings/schema';
import type { Exposure, TieredSubjects } from './exposure';
import type { FactTable, SubjectCells } from './fact-table';
import type { Step } from './long-tail';
import { RepeatIndex } from './repeat-index';
import type { SubjectGroups } from './subject-groups';

/** For each tier of some subjects, how many cells it has and how often they are repeated. */
export function cellSteps({ tiers }: TieredSubjects, rows: SubjectCells): Step[] {
  let subjects = 0;
  return tiers.map(({ size, repeats }) => {
    subjects += size;
    return { repeats, size: rows.before(subjects) - rows.before(subjects - size) };
  });
}

/**
 * Numbers the sentences before they are put in order, and is the only place that knows how:
 *
 *   statements: repeat after repeat of  subject-object facts | subject-nested facts | object-nested facts × upweight
 *   questions
 *   reversals:  repeat after repeat of the subject-object facts that are also stated backwards
 */
export class SentenceIndex {
  /** The statements, with one section for each kind of fact. */
  readonly statements: RepeatIndex;
  readonly questions: number;
  readonly reversals: RepeatIndex;
  readonly firstReversal: number;
  /** The cells that stand in the slots. A subject-nested fact goes by the cell of its object. */
  readonly objectCells: SubjectCells;
  readonly nestedCells: SubjectCells;
  readonly reversedCells: SubjectCells;
  private readonly linkSlots: number;

  constructor(
    design: FactsDesign,
    private readonly exposure: Exposure,
    table: FactTable,
    { nested, reversal }: SubjectGroups,
    objectNestedFacts: number,
  ) {
    this.objectCells = table.rowsOf(exposure.seen);
    this.nestedCells = table.rowsOf(nested);
    this.reversedCells = table.rowsOf(reversal.chosen);
    this.linkSlots = objectNestedFacts * design.obj_nested_obj_edges_upweight;
    this.statements = new RepeatIndex([
      cellSteps(exposure.seen, this.objectCells),
      cellSteps(nested, this.nestedCells),
      [{ size: this.linkSlots, repeats: design.repeats }],
    ]);
    this.questions = shareOf(design.questions_frac, this.statements.count);
    this.reversals = new RepeatIndex([cellSteps(reversal.chosen, this.reversedCells)]);
    this.firstReversal = this.statements.count + this.questions;
  }

  /** The slot of a subject's first subject-object fact. Its others follow. */
  firstSlotOf(subject: number): number {
    return this.objectCells.before(this.exposure.rankOf(subject));
  }

  /** The sentences that belong to no biography: questions, object-nested statements and reversals. */
  get looseCount(): number {
    return this.questions + this.statements.sectionCounts[OBJECT_NESTED] + this.reversals.count;
  }

  looseId(n: number): number {
    if (n < this.questions) return this.statements.count + n;
    const link = n - this.questions;
    const links = this.statements.sectionCounts[OBJECT_NESTED];
    if (link >= links) return this.firstReversal + link - links;
    const repeat = Math.floor(link / this.linkSlots);
    return this.statements.idOf(OBJECT_NESTED, link - repeat * this.linkSlots, repeat);
  }
}
