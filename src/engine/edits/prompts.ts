/** Spells single facts as prompts and answers, for the files of other tools. */
import type { Fact } from '../facts/graph/fact';
import { type Form, type PhrasedWord, type Phrasing, TAB } from '../facts/language/language';
import { namesOf, relationshipOfFact } from '../facts/language/names';
import type { EditScope } from './scope';

const textOf = (words: readonly Pick<PhrasedWord, 'text'>[]): string =>
  words
    .map(({ text }) => text)
    .join('')
    .trim();

/** No text has a space at either end. Each `draw` of a prompt has other random fillers. */
export class Prompts {
  private readonly phrasings = new Map<Form, Phrasing>();

  constructor(private readonly scope: EditScope) {}

  /** All that stands before the answer's own word, so that every form has the same answer. */
  prompt(form: Form, fact: Fact, draw = 0): string {
    return textOf(this.wordsOf(form, fact, draw).slice(0, -1));
  }

  /** The same prompt for Python's `format`, with `{}` in place of the subject. */
  promptWithGap(form: Form, fact: Fact): string {
    const formatted = ({ part, text }: PhrasedWord): string =>
      part === 'head' ? text.replace(/\S.*/s, '{}') : text.replace(/[{}]/g, '$&$&');
    const words = this.wordsOf(form, fact).slice(0, -1);
    return textOf(words.map((word) => ({ text: formatted(word) })));
  }

  answer(form: Form, fact: Fact): string {
    return textOf(this.wordsOf(form, fact).slice(-1));
  }

  subject(fact: Fact): string {
    return this.partOf(fact, 'head');
  }

  /** The relationship's own word, or its name in a language that has no such word. */
  relationship(fact: Fact): string {
    return this.partOf(fact, 'relationship') || relationshipOfFact(namesOf(this.scope.world.design, true), fact);
  }

  private partOf(fact: Fact, wanted: PhrasedWord['part']): string {
    return textOf(this.wordsOf(this.scope.world.language.forms.plain, fact).filter(({ part }) => part === wanted));
  }

  /** The words of a probe without its tab. The last is the answer. */
  private wordsOf(form: Form, fact: Fact, draw = 0): PhrasedWord[] {
    const { scope, phrasings } = this;
    const phrasing = phrasings.get(form) ?? form.phrasing('probe', scope.stream('fillers of prompts'));
    phrasings.set(form, phrasing);
    const id = 2 * (fact.head * scope.world.design.relationships + fact.relationship) + draw;
    return phrasing.words(fact, id).filter(({ tokens }) => tokens[0] !== TAB);
  }
}
