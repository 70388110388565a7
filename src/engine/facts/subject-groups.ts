import { streamOf } from '../random/hash';
import { type Ordering, Permutation } from '../random/permutation';
import { spreadBefore } from '../random/share';
import type { Counts } from './counts';
import type { FactsDesign, StoredGraph } from './schema';

/**
 * Which subjects are asked about, and which have their nested facts held out. Both are read off one random ranking:
 *
 *   held out and asked | held out | neither | asked
 *
 * Raising either share only adds subjects to it, and the same share of held-out subjects as of the others is asked
 * about, so that questions do not confound the holdout.
 */
export class SubjectGroups {
  readonly askedHeldOut: number;
  /** Subjects that are asked about and have their nested facts stated. */
  readonly askedNested: number;
  private readonly ranking: Ordering;
  private readonly subjects: number;
  private readonly heldOut: number;
  private readonly asked: number;

  constructor(design: FactsDesign, counts: Counts) {
    const shuffled = new Permutation(streamOf(design.seed, 'subject ranking'), design.subjects);
    this.ranking = design.stored_graph ? storedRanking(design.stored_graph, shuffled) : shuffled;
    this.subjects = design.subjects;
    this.heldOut = counts.heldOutSubjects;
    this.asked = counts.questionSubjects;
    this.askedHeldOut = spreadBefore(this.asked, this.heldOut, this.subjects);
    this.askedNested = counts.nestedSubjects > 0 ? this.asked - this.askedHeldOut : 0;
  }

  /** The n-th of all subjects. In this list and the next two, those that are asked about come first. */
  subjectAt(n: number): number {
    const askedOthers = this.asked - this.askedHeldOut;
    return n < askedOthers ? this.nestedSubject(n) : this.ranking.at(n - askedOthers);
  }

  /** The n-th subject whose nested facts are stated. */
  nestedSubject(n: number): number {
    return this.ranking.at(this.subjects - 1 - n);
  }

  /** The n-th of the other subjects: the held-out ones, or all of them in a graph without nesting. */
  plainSubject(n: number): number {
    return this.ranking.at(n);
  }

  isAsked(subject: number): boolean {
    if (this.asked === 0) return false;
    const rank = this.ranking.indexOf(subject);
    return rank < this.askedHeldOut || rank >= this.subjects - (this.asked - this.askedHeldOut);
  }

  isHeldOut(subject: number): boolean {
    return this.heldOut > 0 && this.ranking.indexOf(subject) < this.heldOut;
  }
}

/** The same order, sorted into the four groups of an existing dataset, so that the same shares give the same subjects. */
function storedRanking(stored: StoredGraph, order: Permutation): Ordering {
  const asked = new Set(stored.question_subjects);
  const heldOut = new Set(stored.holdout_subjects);
  const groups: number[][] = [[], [], [], []];
  for (let place = 0; place < order.size; place++) {
    const subject = order.at(place);
    groups[heldOut.has(subject) ? Number(!asked.has(subject)) : 2 + Number(asked.has(subject))].push(subject);
  }
  const subjects = groups.flat();
  const ranks = new Int32Array(order.size);
  for (const [rank, subject] of subjects.entries()) ranks[subject] = rank;
  return { at: (rank) => subjects[rank], indexOf: (subject) => ranks[subject] };
}
