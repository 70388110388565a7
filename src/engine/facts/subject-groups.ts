import { streamOf } from '../random/hash';
import { type Ordering, Permutation } from '../random/permutation';
import { spreadBefore } from '../random/share';
import type { Counts } from './counts';
import type { FactsDesign } from './schema';

/**
 * Which subjects are asked about, and which have their nested facts stated.
 *
 * Both come from one random ranking of the subjects. Questions take its first ranks, and the nested subjects are
 * spread evenly over all ranks. So either share can change without moving the other, the two are independent
 * (a held-out subject is as likely to be asked about as any), and the size of their overlap needs no counting.
 */
export class SubjectGroups {
  private readonly ranking: Ordering;
  private readonly subjects: number;
  private readonly nested: number;
  private readonly asked: number;

  constructor(design: FactsDesign, counts: Counts) {
    const shuffled = new Permutation(streamOf(design.seed, 'subject ranking'), design.subjects);
    const storedAsked = design.stored_graph?.question_subjects ?? [];
    this.ranking = storedAsked.length > 0 ? rankFirst(new Set(storedAsked), shuffled) : shuffled;
    this.subjects = design.subjects;
    this.nested = counts.nestedSubjects;
    this.asked = counts.questionSubjects;
  }

  subjectAt(rank: number): number {
    return this.ranking.at(rank);
  }

  /** How many of the subjects before a rank have their nested facts stated. */
  nestedBefore(rank: number): number {
    return spreadBefore(rank, this.nested, this.subjects);
  }

  /** The n-th subject, in order of rank, whose nested facts are stated. */
  nestedSubject(n: number): number {
    return this.ranking.at(Math.ceil(((n + 1) * this.subjects) / this.nested) - 1);
  }

  /** The n-th of the other subjects: the held-out ones, or all of them in a graph without nesting. */
  plainSubject(n: number): number {
    return this.ranking.at(spreadBefore(n, this.subjects, this.subjects - this.nested));
  }

  isAsked(subject: number): boolean {
    return this.asked > 0 && this.ranking.indexOf(subject) < this.asked;
  }

  hasNestedStated(subject: number): boolean {
    const rank = this.ranking.indexOf(subject);
    return this.nestedBefore(rank + 1) > this.nestedBefore(rank);
  }
}

/** The same order, with some subjects moved to the front. */
function rankFirst(leaders: ReadonlySet<number>, order: Permutation): Ordering {
  const subjects = new Int32Array(order.size);
  const ranks = new Int32Array(order.size);
  let nextLeader = 0;
  let nextOther = leaders.size;
  for (let place = 0; place < order.size; place++) {
    const subject = order.at(place);
    const rank = leaders.has(subject) ? nextLeader++ : nextOther++;
    subjects[rank] = subject;
    ranks[subject] = rank;
  }
  return { at: (rank) => subjects[rank], indexOf: (subject) => ranks[subject] };
}
