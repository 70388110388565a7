/** The forms in which English facts are probed and edited. */
import { sumOf } from '../../arithmetic/sum';
import type { SentenceType } from '../corpus/sentences';
import { blankFact, type Fact, SUBJECT_OBJECT } from '../graph/fact';
import type { Form, Forms, Phrasing, StatementForm, Style } from '../language/language';
import { readCell } from '../stated-graph';
import type { PhraseSet } from './phrase-book';
import type { WordingChoice } from './wording-choice';

/** Makes the phrasing that writes each fact in the wording of this type that `wordingOf` chooses for it. */
export type PhrasingMaker = (style: Style, type: SentenceType, wordingOf: (fact: Fact) => number) => Phrasing;

/** Whether each trained wording of each relationship is the first of some fact's own, so that the corpus has them all. */
function opensWithEachWording(choice: WordingChoice, ofObjects: readonly PhraseSet[]): boolean {
  const { exposure, index, table } = choice.stated;
  if (ofObjects.some(({ trained }) => trained > exposure.seen.size)) return false;
  if (table.isFull) return true;
  // A table's empty cells may pass over a wording, so its facts are gone through until each has been met.
  const isMet = ofObjects.map(({ trained }) => new Uint8Array(trained));
  let missing = sumOf(isMet, ({ length }) => length);
  const fact = blankFact();
  for (let n = 0; n < index.objectCells.size && missing > 0; n++) {
    readCell(choice.stated, fact, SUBJECT_OBJECT, index.objectCells.at(n));
    const wording = choice.statementOf(fact, 0);
    if (!isMet[fact.relationship][wording]) missing--;
    isMet[fact.relationship][wording] = 1;
  }
  return missing === 0;
}

export function englishForms(choice: WordingChoice, phrasingOf: PhrasingMaker): Forms {
  const { book, stated } = choice;
  const { design, exposure } = stated;
  const formOf = (name: string, key: string, type: SentenceType, wordingOf: (fact: Fact) => number): Form => ({
    name,
    key,
    isQuestion: type === 'question',
    phrasing: (style) => phrasingOf(style, type, wordingOf),
  });
  const statementOf = (name: string, manner: string, wordingOf: (fact: Fact) => number): StatementForm => ({
    ...formOf(name, name, 'statement', wordingOf),
    family: name,
    manner,
    isStated: true,
  });

  const ofObjects = Array.from({ length: design.relationships }, (_, relationship) =>
    book.of({ kind: SUBJECT_OBJECT, relationship }),
  );
  // A fact with few repeats does not get through all its wordings.
  const ownWordings = ({ perFact }: { perFact: number }): number => Math.min(perFact, exposure.seen.tiers[0].repeats);
  const hasAllWordings = opensWithEachWording(choice, ofObjects);
  const hasOther = hasAllWordings && ofObjects.every((set) => ownWordings(set) < set.trained);
  const hasSecond = book.sets.every((set) => set.trained > 1 && (hasAllWordings || ownWordings(set) > 1));
  const hasHeldOut = book.sets.every(({ statements, trained }) => trained < statements.length);

  const seen = statementOf('sro', '', (fact) => choice.statementOf(fact, 0));
  const second = statementOf('paraphrase', ', in a second wording', (fact) => choice.statementOf(fact, 1));
  const other = statementOf('wording_other', ", in other subjects' wordings", (fact) =>
    choice.statementOf(fact, ownWordings(book.of(fact))),
  );
  const heldOutWording = (fact: Fact): number => {
    const { statements, trained } = book.of(fact);
    return trained + (fact.head % (statements.length - trained));
  };
  const unseen = { ...statementOf('wording_unseen', ', in held-out wordings', heldOutWording), isStated: false };
  const paraphrases = hasSecond ? [second] : [];
  const heldOut = hasHeldOut ? [unseen] : [];
  return {
    probes: [seen],
    wordingProbes: [{ ...seen, name: 'wording_seen' }, ...(hasOther ? [other] : []), ...heldOut],
    plain: seen,
    otherStatements: [...paraphrases, ...heldOut],
    stated: () => [seen, ...paraphrases],
    question: formOf('default', 'question', 'question', () => 0),
    newQuestion: formOf(
      'default',
      book.sets.every(({ questions }) => questions.length > 1) ? 'new question' : 'question',
      'question',
      (fact) => book.of(fact).questions.length - 1,
    ),
    reverse: formOf('reverse', 'reverse', 'reversal', () => 0),
  };
}
