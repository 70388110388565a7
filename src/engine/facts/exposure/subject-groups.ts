/** Which subjects are asked about, held out, or also stated backwards. */
import { streamOf } from '../../random/hash';
import { type Ordering, Permutation } from '../../random/permutation';
import { shareOf, spreadBefore } from '../../random/share';
import type { FactsDesign } from '../settings/schema';
import type { StoredGraph } from '../settings/stored-graph';
import type { Exposure, TieredSubjects } from './exposure';
import { cutPartition, drawPartition, listedOrdering, type Partition } from './partition';

/**
 * Which subjects of the corpus are asked about, have their nested facts held out, or are stated backwards too. The first
 * two are read off one random ranking:
 *
 *   held out and asked | held out | neither | asked
 *
 * With even exposure, raising either share only adds subjects to it. The same share of held-out subjects as of the
 * others is asked about, so that questions do not confound the holdout.
 */
export class SubjectGroups {
  readonly asked: number;
  readonly heldOut: number;
  readonly askedHeldOut: number;
  /** Subjects that are asked about and have their nested facts stated. */
  readonly askedNested: number;
  /** The subjects whose nested facts are stated, and the rest. */
  readonly nested: TieredSubjects;
  readonly plain: TieredSubjects;
  readonly reversal: Partition;
  private readonly ranking: Ordering;
  private readonly drawn: Ordering;
  private readonly seen: number;

  constructor(
    design: FactsDesign,
    private readonly exposure: Exposure,
  ) {
    const { seed, stored_graph: stored } = design;
    const seen = exposure.seen.size;
    const isNested = design.num_nested_objects > 0;
    this.seen = seen;
    this.asked = design.questions_frac > 0 ? shareOf(design.questions_entity_frac, seen) : 0;
    this.heldOut = isNested ? shareOf(design.nested_holdout_frac, seen) : 0;
    this.askedHeldOut = spreadBefore(this.asked, this.heldOut, seen);
    this.askedNested = isNested ? this.asked - this.askedHeldOut : 0;
    this.reversal = drawPartition(exposure, shareOf(design.reversed_frac, seen), streamOf(seed, 'reversed subjects'));

    const plain = isNested ? this.heldOut : seen;
    const drawn = drawPartition(exposure, plain, streamOf(seed, 'subject ranking'));
    this.drawn = drawn;
    this.ranking = stored
      ? listedOrdering(() => storedRanking(design, stored, exposure), design.subjects)
      : mixTiers(drawn, seed);
    ({ chosen: this.plain, others: this.nested } = stored ? cutPartition(exposure, plain, this.ranking) : drawn);
  }

  /** The n-th of all subjects of the corpus. In this list and the next two, those that are asked about come first. */
  subjectAt(n: number): number {
    const askedOthers = this.asked - this.askedHeldOut;
    return n < askedOthers ? this.nestedSubject(n) : this.ranking.at(n - askedOthers);
  }

  nestedSubject(n: number): number {
    return this.ranking.at(this.seen - 1 - n);
  }

  heldOutSubject(n: number): number {
    return this.ranking.at(n);
  }

  /** The position of a subject of the corpus in `nested`, if the graph is drawn. Held-out subjects come after those. */
  nestedPositionOf(subject: number): number {
    return this.seen - 1 - this.drawn.indexOf(subject);
  }

  isAsked(subject: number): boolean {
    if (this.asked === 0 || !this.isSeen(subject)) return false;
    const rank = this.ranking.indexOf(subject);
    return rank < this.askedHeldOut || rank >= this.seen - (this.asked - this.askedHeldOut);
  }

  isHeldOut(subject: number): boolean {
    return this.heldOut > 0 && this.isSeen(subject) && this.ranking.indexOf(subject) < this.heldOut;
  }

  isReversed(subject: number): boolean {
    const { size } = this.reversal.chosen;
    return size > 0 && this.isSeen(subject) && this.reversal.indexOf(subject) < size;
  }

  isSeen(subject: number): boolean {
    return this.exposure.repeatsOf(subject) > 0;
  }
}

/** Shuffles each part, so that its first subjects are not those with the most repeats. */
function mixTiers(partition: Partition, seed: number): Ordering {
  const { chosen, others } = partition;
  if (chosen.tiers.length === 1) return partition;
  const [front, back] = [chosen, others].map(
    ({ size }, part) => new Permutation(streamOf(seed, `mixed tiers ${part}`), size),
  );
  const move = (way: keyof Ordering, position: number): number =>
    position < chosen.size ? front[way](position) : chosen.size + back[way](position - chosen.size);
  return {
    at: (position) => partition.at(move('at', position)),
    indexOf: (subject) => move('indexOf', partition.indexOf(subject)),
  };
}

/** A random order, sorted into the four groups of an existing dataset, so that the same shares give the same subjects. */
function storedRanking({ seed, subjects }: FactsDesign, stored: StoredGraph, exposure: Exposure): number[] {
  const order = new Permutation(streamOf(seed, 'subject ranking'), subjects);
  const asked = new Set(stored.question_subjects);
  const heldOut = new Set(stored.holdout_subjects);
  const groups: number[][] = [[], [], [], []];
  for (let place = 0; place < order.size; place++) {
    const subject = order.at(place);
    if (exposure.repeatsOf(subject) === 0) continue;
    groups[heldOut.has(subject) ? Number(!asked.has(subject)) : 2 + Number(asked.has(subject))].push(subject);
  }
  return groups.flat();
}
