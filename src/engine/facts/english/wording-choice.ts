/**
 * Which wording each sentence of the corpus has. The trained wordings of a relationship stand in a ring. A fact's own
 * wordings are a stretch of that ring, whose start moves on by one from each subject to the next, and its repeats go
 * through them in turn. So every wording is used about equally often, and arithmetic can count how often.
 */
import { Sentences } from '../corpus/sentences';
import { type Fact, OBJECT_NESTED, SUBJECT_NESTED } from '../graph/fact';
import type { StatedGraph } from '../stated-graph';
import type { TemplateSource } from './english-phrasing';
import type { EnglishTemplate, EnglishTemplates } from './english-templates';
import type { PhraseBook } from './phrase-book';

export class WordingChoice {
  readonly sentences: Sentences;

  constructor(
    readonly stated: StatedGraph,
    readonly book: PhraseBook,
  ) {
    this.sentences = new Sentences(stated);
  }

  /** The wording that is `step` places on from the first of a fact's own. The fact need not be in the corpus. */
  statementOf(fact: Fact, step: number): number {
    return (this.positionOf(fact) + fact.relationship + step) % this.book.of(fact).trained;
  }

  /** The templates of the sentences of the corpus, by their IDs. */
  sourceOf(templates: EnglishTemplates): TemplateSource {
    return { templateOf: (fact, id) => this.templateOf(templates, fact, id) };
  }

  private templateOf(templates: EnglishTemplates, fact: Fact, id: number): EnglishTemplate {
    const { counts, index } = this.stated;
    const [set, own] = [this.book.of(fact), templates.of(fact)];
    if (id < counts.statements) return own.statement[this.statementOf(fact, this.turnOf(fact, id) % set.perFact)];
    // All questions of one round have one wording, and so have all reversals of one repeat.
    if (id < index.firstReversal)
      return own.question[Math.floor((id - counts.statements) / this.sentences.askedFacts) % set.asked];
    return own.reversal[index.reversals.repeatOf(id - index.firstReversal) % set.reversed.length];
  }

  /** How many statements of the same fact have lower IDs. An upweighted fact has several in each repeat. */
  private turnOf({ kind }: Fact, id: number): number {
    const { counts, design, index } = this.stated;
    const repeat = index.statements.repeatOf(id);
    if (kind !== OBJECT_NESTED) return repeat;
    const slot = index.statements.slotOf(id) - counts.statedObjectFacts - counts.subjectNestedFacts;
    return repeat * design.obj_nested_obj_edges_upweight + Math.floor(slot / counts.objectNestedFacts);
  }

  /** The position of a fact's head among the heads of that kind of fact, with the most repeated first. */
  private positionOf({ kind, head }: Fact): number {
    const { exposure, groups } = this.stated;
    if (kind === OBJECT_NESTED || !groups.isSeen(head)) return head;
    return kind === SUBJECT_NESTED ? groups.nestedPositionOf(head) : exposure.rankOf(head);
  }
}
