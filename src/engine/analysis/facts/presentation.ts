/** How the preview presents each language. Nothing else in the preview asks which language a design has. */
import type { FactsDesign } from '../../facts/settings/schema';

interface Presentation {
  /** Whether sentences are set as running text, and biographies as paragraphs. Otherwise each is a row of code. */
  readonly isProse: boolean;
  /** What the legend calls the words that have the role of grammar. */
  readonly grammar: string;
  /** Which tokenizer the counts are for, in a few words, where users might think of another one. */
  readonly tokenizer?: string;
  /** How to read the chart of token IDs by role. */
  readonly vocabulary: string;
  /** What is shown in place of a refusal, where its own spelling would not say that it is one. */
  readonly refusal?: string;
  /** The most characters of a name in a drawing, where the usual number is too few. */
  readonly nameLength?: number;
}

export const PRESENTATIONS: Record<FactsDesign['language'], Presentation> = {
  numbered: {
    isProse: false,
    grammar: 'grammar, which means nothing',
    vocabulary: 'Each role has its own stretch of token IDs, so no token has two meanings.',
    refusal: '[refusal]',
  },
  english: {
    isProse: true,
    grammar: 'grammar',
    tokenizer: "the bundle's word tokenizer",
    vocabulary: 'Each role has its own stretch of token IDs. A word with two roles counts for the first.',
    nameLength: 28,
  },
};

/** A refusal as the page shows it. `text` is its spelling in the files, with any space before it. */
export function shownRefusal({ language }: FactsDesign, text: string): string {
  const { refusal } = PRESENTATIONS[language];
  return refusal ? text.replace(/\S.*/, refusal) : text;
}
