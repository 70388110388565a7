import { below, type Stream, streamOf } from '../random/hash';
import { Permutation } from '../random/permutation';
import { firstAbove, runningTotalsOf, shareOf, spreadBefore } from '../random/share';
import { NONE } from './graph';
import { type Fact, SUBJECT_NESTED, SUBJECT_OBJECT } from './phrasing';
import { readCell, readObjectFact, readSubjectFact, type World } from './world';

/** The form of a question, which is none of the grammar's. */
export const QUESTION = -1;

/**
 * What each sentence says, by its ID. IDs number the sentences before they are put in order:
 *
 *   repeat 0:  subject-object facts | subject-nested facts | object-nested facts × upweight
 *   repeat 1:  the same, and so on
 *   questions: round after round over the facts of the subjects that are asked about
 */
export class Sentences {
  private readonly formOrder: Permutation;
  private readonly formTotals: Float64Array;
  /** The form at the start of each equal slice of the ranks, from which few ranks are a step away. */
  private readonly formGuide: Int32Array;
  private readonly ranksPerSlice: number;
  private readonly askedOrder: Permutation;
  private readonly askedFacts: number;
  private readonly dissentStream: Stream;

  constructor(private readonly world: World) {
    const { design, counts, groups, grammar } = world;
    this.formOrder = new Permutation(streamOf(design.seed, 'forms'), counts.statements);
    this.formTotals = runningTotalsOf(grammar.forms.map((form) => form.statements));
    const slices = 16 * grammar.forms.length;
    this.ranksPerSlice = Math.ceil(counts.statements / slices);
    this.formGuide = new Int32Array(slices).map((_, slice) => firstAbove(this.formTotals, slice * this.ranksPerSlice));
    this.askedOrder = new Permutation(streamOf(design.seed, 'asked subjects'), counts.questionSubjects);
    this.askedFacts = world.gaps?.askedFacts ?? (counts.questionSubjects + groups.askedNested) * design.relationships;
    this.dissentStream = streamOf(design.seed, 'dissent');
  }

  /** An index into the grammar's forms, or QUESTION. */
  formOf(id: number): number {
    if (id >= this.world.counts.statements) return QUESTION;
    if (this.formTotals.length === 1) return 0;
    const rank = this.formOrder.at(id);
    let form = this.formGuide[(rank / this.ranksPerSlice) | 0];
    while (this.formTotals[form] <= rank) form++;
    return form;
  }

  /** Overwrites `fact` with what a sentence says. */
  read(id: number, fact: Fact): void {
    const { statements } = this.world.counts;
    if (id < statements) this.readStatement(id, fact);
    else this.readQuestion(id - statements, fact);
  }

  /** How many questions ask for a nested object. */
  nestedQuestions(): number {
    const { questions } = this.world.counts;
    if (questions === 0) return 0;
    const rounds = Math.floor(questions / this.askedFacts);
    return rounds * this.nestedAskedBefore(this.askedFacts) + this.nestedAskedBefore(questions % this.askedFacts);
  }

  private readStatement(id: number, fact: Fact): void {
    const { counts, design, gaps, graph, groups } = this.world;
    const repeat = Math.floor(id / counts.statementsPerRepeat);
    const slot = id - repeat * counts.statementsPerRepeat;
    const objectSlot = slot - counts.objectFacts - counts.subjectNestedFacts;
    if (objectSlot >= 0) {
      readObjectFact(this.world, fact, objectSlot % counts.objectNestedFacts);
      return;
    }
    if (gaps) {
      readCell(this.world, fact, gaps.cells[slot]);
      return;
    }
    const owner = (slot / design.relationships) | 0;
    const relationship = (slot - owner * design.relationships) | 0;
    if (owner < design.subjects) {
      readSubjectFact(graph, fact, SUBJECT_OBJECT, owner, relationship);
      if (counts.disputedFacts > 0) this.dissent(fact, repeat, design.repeats);
    } else {
      readSubjectFact(graph, fact, SUBJECT_NESTED, groups.nestedSubject(owner - design.subjects), relationship);
    }
  }

  /**
   * A round begins with one fact of each subject, so that even a single short round leaves no subject out. The nested
   * facts are spread evenly over the rest of it.
   */
  private nestedAskedBefore(place: number): number {
    const opening = this.world.counts.questionSubjects;
    if (place <= opening) return 0;
    const nestedFacts = this.world.groups.askedNested * this.world.design.relationships;
    return spreadBefore(place - opening, nestedFacts, this.askedFacts - opening);
  }

  private readQuestion(question: number, fact: Fact): void {
    const { counts, design, gaps, graph, groups } = this.world;
    const round = Math.floor(question / this.askedFacts);
    const place = question - round * this.askedFacts;
    if (gaps) {
      readCell(this.world, fact, gaps.askedFirst[place]);
      return;
    }
    const nestedBefore = this.nestedAskedBefore(place);
    const isNested = this.nestedAskedBefore(place + 1) > nestedBefore;

    // Each pass asks every subject once. Neighbours get different relationships, so a cut pass favours none.
    const owners = isNested ? groups.askedNested : counts.questionSubjects;
    const slot = isNested ? nestedBefore : place - nestedBefore;
    const pass = (slot / owners) | 0;
    const owner = slot - pass * owners;
    const relationship = (owner + pass) % design.relationships;
    if (isNested) {
      readSubjectFact(graph, fact, SUBJECT_NESTED, groups.nestedSubject(owner), relationship);
      return;
    }
    readSubjectFact(graph, fact, SUBJECT_OBJECT, groups.subjectAt(this.askedOrder.at(owner)), relationship);
    if (counts.disputedFacts > 0) this.dissent(fact, round, Math.ceil((counts.questions - place) / this.askedFacts));
  }

  /**
   * Swaps in the minority object if this telling of a fact, out of `tellings`, is one of its dissenting ones.
   * The minority sentences are dealt out to the disputed facts like cards, so the total is exact and no two facts
   * differ by more than one.
   */
  private dissent(fact: Fact, telling: number, tellings: number): void {
    const { counts, design, graph } = this.world;
    const rank = graph.disputeRank(fact.head, fact.relationship);
    if (rank === NONE) return;
    const dealt = shareOf(design.minority_position_frac, counts.disputedFacts * tellings);
    const dissenting = Math.ceil((dealt - rank) / counts.disputedFacts);
    // Without an offset for each fact, all dissent would gather in the first biography of each subject.
    const turn = telling + below(this.dissentStream, rank, tellings);
    if ((turn < tellings ? turn : turn - tellings) < dissenting) {
      fact.tail = graph.minorityObjectOf(fact.head, fact.relationship);
    }
  }
}
