/** Finds the fact of any sentence from its ID. */

import { below, type Stream, streamOf } from '../../random/hash';
import { shareOf, spreadBefore } from '../../random/share';
import { relationshipInRound } from '../exposure/fact-table';
import { type Fact, NONE, OBJECT_NESTED, SUBJECT_NESTED, SUBJECT_OBJECT } from '../graph/fact';
import type { StatedGraph } from '../stated-graph';
import { readCell, readObjectFact } from '../stated-graph';

export type SentenceType = 'statement' | 'question' | 'reversal';

/** What each sentence says, by its ID. Questions go round after round over the facts of the subjects asked about. */
export class Sentences {
  /** The number of questions in one round. */
  readonly askedFacts: number;
  private readonly dissentStream: Stream;

  constructor(private readonly world: StatedGraph) {
    const { design, groups } = world;
    this.askedFacts = world.askedFirst.asked + groups.askedNested * design.relationships;
    this.dissentStream = streamOf(design.seed, 'dissent');
  }

  typeOf(id: number): SentenceType {
    if (id < this.world.counts.statements) return 'statement';
    return id < this.world.index.firstReversal ? 'question' : 'reversal';
  }

  /** Overwrites `fact` with what a sentence says. */
  read(id: number, fact: Fact): void {
    const { counts, index } = this.world;
    if (id < counts.statements) this.readStatement(id, fact);
    else if (id < index.firstReversal) this.readQuestion(id - counts.statements, fact);
    else
      readCell(
        this.world,
        fact,
        SUBJECT_OBJECT,
        index.reversedCells.at(index.reversals.slotOf(id - index.firstReversal)),
      );
  }

  /** Which of its subject's biographies a sentence belongs to, or NONE if it belongs to none. */
  biographyRepeatOf(id: number, { kind }: Fact): number {
    return id < this.world.counts.statements && kind !== OBJECT_NESTED
      ? this.world.index.statements.repeatOf(id)
      : NONE;
  }

  /** How many questions ask for a nested object. */
  nestedQuestions(): number {
    const { questions } = this.world.counts;
    if (questions === 0) return 0;
    const rounds = Math.floor(questions / this.askedFacts);
    return rounds * this.nestedAskedBefore(this.askedFacts) + this.nestedAskedBefore(questions % this.askedFacts);
  }

  private readStatement(id: number, fact: Fact): void {
    const { world } = this;
    const { counts, index } = world;
    const slot = index.statements.slotOf(id);
    const nestedSlot = slot - counts.statedObjectFacts;
    if (nestedSlot < 0) {
      readCell(world, fact, SUBJECT_OBJECT, index.objectCells.at(slot));
      const rank = counts.disputedFacts > 0 ? world.graph.disputeRank(fact.head, fact.relationship) : NONE;
      if (rank !== NONE) this.dissent(fact, rank, index.statements.repeatOf(id), world.exposure.repeatsOf(fact.head));
    } else if (nestedSlot < counts.subjectNestedFacts) {
      readCell(world, fact, SUBJECT_NESTED, index.nestedCells.at(nestedSlot));
    } else {
      readObjectFact(world, fact, (nestedSlot - counts.subjectNestedFacts) % counts.objectNestedFacts);
    }
  }

  /**
   * A round begins with one fact of each subject, so that even a single short round leaves no subject out. The nested
   * facts are spread evenly over the rest of it.
   */
  nestedAskedBefore(place: number): number {
    const opening = this.world.counts.questionSubjects;
    if (place <= opening) return 0;
    const nestedFacts = this.world.groups.askedNested * this.world.design.relationships;
    return spreadBefore(place - opening, nestedFacts, this.askedFacts - opening);
  }

  private readQuestion(question: number, fact: Fact): void {
    const { world } = this;
    const { counts, design, graph, groups } = world;
    const round = Math.floor(question / this.askedFacts);
    const place = question - round * this.askedFacts;
    const nested = this.nestedAskedBefore(place);
    if (this.nestedAskedBefore(place + 1) > nested) {
      const subject = groups.nestedSubject(nested % groups.askedNested);
      const relationship = relationshipInRound(nested, groups.askedNested, design.relationships);
      readCell(world, fact, SUBJECT_NESTED, subject * design.relationships + relationship);
      return;
    }
    readCell(world, fact, SUBJECT_OBJECT, world.askedFirst.inRound(place - nested));
    const rank = counts.disputedFacts > 0 ? graph.disputeRank(fact.head, fact.relationship) : NONE;
    if (rank !== NONE) this.dissent(fact, rank, round, Math.ceil((counts.questions - place) / this.askedFacts));
  }

  /**
   * Swaps in the minority object if this repeat of a fact, out of `repeats`, is one of its dissenting ones.
   * The minority sentences go to the disputed facts in turn, so no two facts with as many repeats
   * differ by more than one, and with even exposure the total is exact.
   */
  private dissent(fact: Fact, rank: number, repeat: number, repeats: number): void {
    const { counts, design, graph } = this.world;
    const minoritySentences = shareOf(design.minority_position_frac, counts.disputedFacts * repeats);
    const dissenting = Math.ceil((minoritySentences - rank) / counts.disputedFacts);
    // Without an offset for each fact, all dissent would gather in the first biography of each subject.
    const turn = repeat + below(this.dissentStream, rank, repeats);
    if ((turn < repeats ? turn : turn - repeats) < dissenting) {
      fact.tail = graph.minorityObjectOf(fact.head, fact.relationship);
    }
  }
}
