/** How many sentences of the corpus have each wording. It follows the rule of `wording-choice.ts`, without generating them. */
import type { SentenceType } from '../corpus/sentences';
import type { Step } from '../exposure/long-tail';
import { blankFact, type Fact, type FactKind, SUBJECT_NESTED, SUBJECT_OBJECT } from '../graph/fact';
import { readCell, readObjectFact } from '../stated-graph';
import type { WordingChoice } from './wording-choice';

/** Is told how many sentences have a wording. `fact` has names with as many tokens as theirs. */
export type OnWording = (fact: Fact, type: SentenceType, wording: number, sentences: number) => void;

/** How many of the numbers below `limit` leave this remainder when they are divided by `modulus`. */
function countRemainders(limit: number, remainder: number, modulus: number): number {
  return Math.ceil(Math.max(0, limit - remainder) / modulus);
}

/** For each place of a ring of wordings, the statements that some tiers of heads have there, if the first head starts at 0. */
function statementsInRing(tiers: readonly Step[], ring: number, perFact: number): Float64Array {
  const statements = new Float64Array(ring);
  let first = 0;
  for (const { size, repeats } of tiers) {
    for (let start = 0; start < ring; start++) {
      const heads = countRemainders(first + size, start, ring) - countRemainders(first, start, ring);
      for (let step = 0; step < perFact; step++)
        statements[(start + step) % ring] += heads * countRemainders(repeats, step, perFact);
    }
    first += size;
  }
  return statements;
}

/** How many of the first `questions` of a round ask about a relationship, in the order of `relationshipInRound`. */
function questionsAbout(relationship: number, questions: number, subjects: number, relationships: number): number {
  if (questions === 0) return 0;
  const passes = Math.floor(questions / subjects);
  // A whole pass asks about the next few relationships from its own number on once more than about the others.
  const favoured = subjects % relationships;
  const passesBetween = (low: number, high: number): number => Math.max(0, Math.min(passes, high) - Math.max(0, low));
  const extra = [0, relationships].map((turn) =>
    passesBetween(turn + relationship + 1 - favoured, turn + relationship + 1),
  );
  const inLastPass = countRemainders(
    questions % subjects,
    (relationship - passes + relationships) % relationships,
    relationships,
  );
  return passes * Math.floor(subjects / relationships) + extra[0] + extra[1] + inLastPass;
}

/** Invented names of one kind all have equally many tokens, so a drawn graph needs only arithmetic. */
function countDrawn({ stated, book, sentences }: WordingChoice, onWording: OnWording): void {
  const { design, counts, exposure, groups } = stated;
  const links = [{ size: design.objects, repeats: design.repeats * design.obj_nested_obj_edges_upweight }];
  const tiersByKind = [exposure.seen.tiers, ...(counts.objectNestedFacts > 0 ? [groups.nested.tiers, links] : [])];
  const [rounds, lastRound] =
    counts.questions > 0
      ? [Math.floor(counts.questions / sentences.askedFacts), counts.questions % sentences.askedFacts]
      : [0, 0];
  const lastNested = sentences.nestedAskedBefore(lastRound);
  const askedByKind = [
    { subjects: groups.asked, inLastRound: lastRound - lastNested },
    { subjects: groups.askedNested, inLastRound: lastNested },
    { subjects: 0, inLastRound: 0 },
  ];

  for (const [kind, tiers] of tiersByKind.entries()) {
    const rings = new Map<string, Float64Array>();
    const { subjects, inLastRound } = askedByKind[kind];
    for (let relationship = 0; relationship < design.relationships; relationship++) {
      const fact = { kind: kind as FactKind, head: 0, relationship, tail: 0 };
      const { trained, perFact, asked, reversed } = book.of(fact);
      const ring = rings.get(`${trained} ${perFact}`) ?? statementsInRing(tiers, trained, perFact);
      rings.set(`${trained} ${perFact}`, ring);
      for (const [place, count] of ring.entries())
        onWording(fact, 'statement', (place + relationship) % trained, count);

      for (let wording = 0; wording < asked; wording++)
        onWording(fact, 'question', wording, subjects * countRemainders(rounds, wording, asked));
      onWording(
        fact,
        'question',
        rounds % asked,
        questionsAbout(relationship, inLastRound, subjects, design.relationships),
      );

      for (const { size, repeats } of kind === SUBJECT_OBJECT && counts.reversals > 0
        ? groups.reversal.chosen.tiers
        : [])
        for (const wording of reversed.keys())
          onWording(fact, 'reversal', wording, size * countRemainders(repeats, wording, reversed.length));
    }
  }
}

/** The names of a stored graph may have any length, and its cells may be empty, so its facts are counted one by one. */
function countStored(choice: WordingChoice, onWording: OnWording): void {
  const { stated, book, sentences } = choice;
  const { design, counts, exposure, index } = stated;
  const fact = blankFact();
  const countStatements = (repeats: number): void => {
    const { perFact, trained } = book.of(fact);
    const first = choice.statementOf(fact, 0);
    for (let step = 0; step < Math.min(perFact, repeats); step++)
      onWording(fact, 'statement', (first + step) % trained, countRemainders(repeats, step, perFact));
  };
  const countInTurn = (type: SentenceType, repeats: number, wordings: number): void => {
    for (let wording = 0; wording < wordings; wording++)
      onWording(fact, type, wording, countRemainders(repeats, wording, wordings));
  };

  for (const [kind, cells] of [
    [SUBJECT_OBJECT, index.objectCells],
    [SUBJECT_NESTED, index.nestedCells],
  ] as const) {
    for (let n = 0; n < cells.size; n++) {
      readCell(stated, fact, kind, cells.at(n));
      countStatements(exposure.repeatsOf(fact.head));
    }
  }
  for (let n = 0; n < counts.objectNestedFacts; n++) {
    readObjectFact(stated, fact, n);
    countStatements(design.repeats * design.obj_nested_obj_edges_upweight);
  }
  for (let place = 0; place < Math.min(counts.questions, sentences.askedFacts); place++) {
    sentences.read(counts.statements + place, fact);
    countInTurn('question', countRemainders(counts.questions, place, sentences.askedFacts), book.of(fact).asked);
  }
  for (let n = 0; n < index.reversedCells.size; n++) {
    readCell(stated, fact, SUBJECT_OBJECT, index.reversedCells.at(n));
    countInTurn('reversal', exposure.repeatsOf(fact.head), book.of(fact).reversed.length);
  }
}

export function countWordings(choice: WordingChoice, onWording: OnWording): void {
  const count = choice.stated.design.stored_graph ? countStored : countDrawn;
  count(choice, (fact, type, wording, sentences) => sentences > 0 && onWording(fact, type, wording, sentences));
}
