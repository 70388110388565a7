/** Which object each subject has for each relationship, drawn from the seed or looked up in a stored graph. */
import { type Distribution, Uniform, Zipf } from '../../random/distribution';
import { type Stream, streamOf, substream, uniform } from '../../random/hash';
import { Permutation } from '../../random/permutation';
import { shareOf } from '../../random/share';
import type { Counts } from '../exposure/corpus-plan';
import type { FactsDesign } from '../settings/schema';
import type { StoredGraph } from '../settings/stored-graph';
import { NONE } from './fact';

/** The facts of a design. Subjects, relationships, objects and nested objects are all indexes from 0. */
export interface Graph {
  objectOf(subject: number, relationship: number): number;
  /** The place of a fact in a random order of the disputed facts, or NONE if it is not disputed. */
  disputeRank(subject: number, relationship: number): number;
  /** The disputed fact of that rank, as subject × relationships + relationship. */
  disputedCell(rank: number): number;
  /** The second object of a disputed fact. */
  minorityObjectOf(subject: number, relationship: number): number;
  nestedOf(object: number, relationship: number): number;
  /** The n-th object that has a nested object, as relationship × objects + object. */
  linkedObject(n: number): number;
}

export function graphOf(design: FactsDesign, counts: Counts): Graph {
  if (design.stored_graph) return new ListedGraph(design, design.stored_graph);
  return design.object_distribution === 'one_to_one'
    ? new OneToOneGraph(design, counts)
    : new SeededGraph(design, counts);
}

/** Whether no two subjects share an object, which edits then have to keep. */
export function hasUniqueObjects({ object_distribution, reversed_frac }: FactsDesign): boolean {
  return object_distribution === 'one_to_one' || reversed_frac > 0;
}

export function minorityObjectOrNone(graph: Graph, subject: number, relationship: number): number {
  return graph.disputeRank(subject, relationship) === NONE ? NONE : graph.minorityObjectOf(subject, relationship);
}

/** The distribution of relationship 0's objects, and that of the other relationships before any correlation. */
export function objectDistributions(design: FactsDesign): { first: Distribution; others: Distribution } {
  const over = (size: number): Distribution =>
    design.object_distribution === 'zipf' ? new Zipf(size, design.zipf_exponent) : new Uniform(size);
  const others = over(design.objects);
  return { first: design.correlated_pair && design.binarize_first_correlated ? over(2) : others, others };
}

/** Works every answer out from the seed, so it takes no memory for each subject. */
class SeededGraph implements Graph {
  private readonly first: Distribution;
  private readonly others: Distribution;
  protected readonly objectStreams: Stream[];
  private readonly minorityStreams: Stream[];
  protected readonly matchOrder: Permutation;
  protected readonly matchingSubjects: number;
  private readonly disputeOrder: Permutation;
  private readonly nestingOrders: Permutation[];

  constructor(
    protected readonly design: FactsDesign,
    private readonly counts: Counts,
  ) {
    const { seed, subjects, relationships, objects } = design;
    const streamsFor = (name: string): Stream[] => {
      const parent = streamOf(seed, name);
      return Array.from({ length: relationships }, (_, relationship) => substream(parent, relationship));
    };
    ({ first: this.first, others: this.others } = objectDistributions(design));
    this.objectStreams = streamsFor('objects');
    this.minorityStreams = streamsFor('minority objects');
    this.matchOrder = new Permutation(streamOf(seed, 'matching subjects'), subjects);
    this.matchingSubjects = shareOf(design.correlation_strength, subjects);
    this.disputeOrder = new Permutation(streamOf(seed, 'disputed facts'), counts.objectFacts);
    this.nestingOrders =
      design.num_nested_objects > 0 ? streamsFor('nesting').map((stream) => new Permutation(stream, objects)) : [];
  }

  objectOf(subject: number, relationship: number): number {
    const draw = uniform(this.objectStreams[relationship], subject);
    if (relationship === 1 && this.design.correlated_pair) {
      const firstObject = this.first.draw(uniform(this.objectStreams[0], subject));
      const matches = this.matchOrder.at(subject) < this.matchingSubjects;
      return matches ? firstObject : this.others.drawExcept(draw, firstObject);
    }
    return (relationship === 0 ? this.first : this.others).draw(draw);
  }

  disputeRank(subject: number, relationship: number): number {
    if (this.counts.disputedFacts === 0) return NONE;
    const rank = this.disputeOrder.at(subject * this.design.relationships + relationship);
    return rank < this.counts.disputedFacts ? rank : NONE;
  }

  disputedCell(rank: number): number {
    return this.disputeOrder.indexOf(rank);
  }

  minorityObjectOf(subject: number, relationship: number): number {
    const draw = uniform(this.minorityStreams[relationship], subject);
    return (relationship === 0 ? this.first : this.others).drawExcept(draw, this.objectOf(subject, relationship));
  }

  nestedOf(object: number, relationship: number): number {
    return this.nestingOrders[relationship].at(object) % this.design.num_nested_objects;
  }

  linkedObject(n: number): number {
    return n;
  }
}

/** Each relationship gives every subject an object of its own. */
class OneToOneGraph extends SeededGraph {
  private readonly assignments = this.objectStreams.map((stream) => new Permutation(stream, this.design.objects));
  /** A random ring of the subjects that do not match, by their rank for matching, and the objects that relationship 0 left. */
  private readonly ring = new Permutation(
    streamOf(this.design.seed, 'unmatched objects'),
    this.design.objects - this.matchingSubjects,
  );

  override objectOf(subject: number, relationship: number): number {
    if (relationship !== 1 || !this.design.correlated_pair) return this.assignments[relationship].at(subject);
    const { matchingSubjects, matchOrder, ring } = this;
    const rank = matchOrder.at(subject);
    if (rank < matchingSubjects) return this.assignments[0].at(subject);
    // Each of the others takes what the next in a random ring has in relationship 0, so none keeps its own.
    const next = matchingSubjects + ring.at((ring.indexOf(rank - matchingSubjects) + 1) % ring.size);
    return this.assignments[0].at(next < matchOrder.size ? matchOrder.indexOf(next) : next);
  }
}

function positionsPresent(entries: readonly number[]): number[] {
  return Array.from(entries.keys()).filter((position) => entries[position] !== NONE);
}

/** Looks every answer up in the lists of a stored graph. */
class ListedGraph implements Graph {
  private readonly disputeRanks: Int32Array;
  private readonly disputedCells: Int32Array;
  private readonly linkedObjects: number[];

  constructor(
    private readonly design: FactsDesign,
    private readonly stored: StoredGraph,
  ) {
    const disputed = positionsPresent(stored.minority_objects);
    const order = new Permutation(streamOf(design.seed, 'disputed facts'), disputed.length);
    this.disputeRanks = new Int32Array(stored.objects.length).fill(NONE);
    this.disputedCells = new Int32Array(disputed.length);
    disputed.forEach((fact, place) => {
      const rank = order.at(place);
      this.disputeRanks[fact] = rank;
      this.disputedCells[rank] = fact;
    });
    this.linkedObjects = positionsPresent(stored.nested_objects);
  }

  objectOf(subject: number, relationship: number): number {
    return this.stored.objects[subject * this.design.relationships + relationship];
  }

  disputeRank(subject: number, relationship: number): number {
    return this.disputeRanks[subject * this.design.relationships + relationship];
  }

  disputedCell(rank: number): number {
    return this.disputedCells[rank];
  }

  minorityObjectOf(subject: number, relationship: number): number {
    return this.stored.minority_objects[subject * this.design.relationships + relationship];
  }

  nestedOf(object: number, relationship: number): number {
    return this.stored.nested_objects[relationship * this.design.objects + object];
  }

  linkedObject(n: number): number {
    return this.linkedObjects[n];
  }
}
