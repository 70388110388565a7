/**
 * What the rest of the engine may know of a language. A language owns the spelling of names, the token IDs, the wordings
 * of sentences and their sizes, so that no other code depends on which language a design has.
 */
import type { Texts } from '../../kernels/kernels';
import type { Stream } from '../../random/hash';
import type { Cells } from '../exposure/fact-table';
import type { Fact } from '../graph/fact';

/** Every language has these two tokens, with these IDs and spellings. */
export const END_OF_TEXT = 0;
export const PADDING = 1;
export const END_OF_TEXT_SPELLING = '<|endoftext|>';
export const PADDING_SPELLING = '<|padding|>';
export const UNKNOWN_SPELLING = '<|unknown|>';
/** What stands between a prompt and its answer in a list of tokens. It is in no vocabulary, and is printed as a tab. */
export const TAB = 0x7fff_ffff;

export type Role = 'subject' | 'relationship' | 'object' | 'nested' | 'grammar';
export const ROLES: readonly Role[] = ['subject', 'relationship', 'object', 'nested', 'grammar'];

/** A word of a sentence, or a whole name. */
export interface PhrasedWord {
  readonly role: Role;
  /** The text, with any space before it. */
  readonly text: string;
  readonly tokens: readonly number[];
  /** The part of the fact that the word stands for. A refusal stands for the tail. */
  readonly part?: 'head' | 'relationship' | 'tail';
}

/**
 * How much of a sentence is written. A `sentence` is whole, and ends with the end-of-text token. A `probe` is the prompt,
 * a tab and the answer. A `completion` is the prompt, a tab and all the rest of the sentence.
 */
export type Style = 'sentence' | 'probe' | 'completion';

/** Some facts, each of which has a place from 0. */
export interface PlacedFacts {
  readonly count: number;
  /** Overwrites `fact` with the one at a place. */
  read(place: number, fact: Fact): void;
}

/** The most sentences that are printed at a time. */
export const BULK_SENTENCES = 4096;

/** Prints a sentence for the fact at each of `places`, with the ID at the same index of `ids`. It returns the number of bytes. */
export type BulkPrinter = (bytes: Uint8Array, places: ArrayLike<number>, ids: Float64Array) => number;

/**
 * Writes facts in one form and style, as tokens, as text or as words. A fact whose tail is NONE gets a refusal. `id`
 * decides whatever is random, and `follows` says that the sentence before this one is of the same biography.
 */
export interface Phrasing {
  /** Writes up to the language's `maxTokens`, and returns the position after them. */
  write(tokens: Int32Array, start: number, fact: Fact, id: number, follows?: boolean): number;
  /** Prints UTF-8, and returns the position after it. It may overwrite up to the language's `maxBytes`. */
  print(text: DataView, start: number, fact: Fact, id: number, follows?: boolean): number;
  words(fact: Fact, id: number, follows?: boolean): PhrasedWord[];
  /** A quicker way to print many sentences about a few facts, each followed by `ending`, where there is one. */
  inBulk?(facts: PlacedFacts, ending: string): BulkPrinter | undefined;
  /** Whether all facts of one kind take equally many bytes. */
  readonly hasEvenLengths: boolean;
}

/** One way to state a fact or to ask for it, outside the corpus. */
export interface Form {
  /** The part of a file's name that tells the form. */
  readonly name: string;
  /** Forms that have the same prompts have the same key. */
  readonly key: string;
  readonly isQuestion: boolean;
  /** Whether the prompt has random words, which are drawn from `fillers`. */
  readonly isRandom?: boolean;
  /** Words that follow the label of an edit's probes, where ", in another form" would not tell the forms apart. */
  readonly mannerInEdits?: string;
  phrasing(style: Style, fillers: Stream): Phrasing;
}

export interface StatementForm extends Form {
  /** Forms that ask alike, and so share their baselines, have the same family. */
  readonly family: string;
  /** Words that follow a label of facts, such as ", in RSO order". They are empty for the plainest form. */
  readonly manner: string;
  /** Whether the corpus has statements of this family. */
  readonly isStated: boolean;
  /** The subject-object facts that have this form, where not all may. */
  cells?(): Cells;
}

export interface Forms {
  /** Each group of facts has a probe file in each of these forms. */
  readonly probes: readonly StatementForm[];
  /** The subject-object facts have a further file in each of these, which shows how much their wording matters. */
  readonly wordingProbes: readonly StatementForm[];
  /** The plainest statement that the corpus has. Edits are trained in it, and also probed in `otherStatements`. */
  readonly plain: StatementForm;
  readonly otherStatements: readonly Form[];
  /** The statements of the corpus that can serve as prompts. */
  stated(): readonly Form[];
  /** The corpus's question, and one that only an edit teaches. */
  readonly question: Form;
  readonly newQuestion: Form;
  /** The form that gives the object and asks for the subject. */
  readonly reverse: Form;
}

/** The exact size of a corpus, worked out without generating it. */
export interface CorpusSize {
  readonly tokens: number;
  readonly tokensByRole: Readonly<Record<Role, number>>;
  /** No sentence has fewer tokens than `shortest`, or more than `longest`. */
  readonly shortest: number;
  readonly longest: number;
  /** The size as text, where arithmetic gives it. */
  readonly bytes?: number;
}

/** Whole sentences as lists of parts, which are the IDs of short texts. */
export interface SentenceParts {
  readonly texts: Texts;
  readonly mostParts: number;
  /** Lists up to `mostParts`, and returns the position after them. */
  list(parts: Int32Array, start: number, fact: Fact, id: number, follows: boolean): number;
}

/** How the sentences of the corpus are worded. */
export interface CorpusWordings {
  /** A phrasing whose `id` is a sentence's ID. */
  phrasing(style: Exclude<Style, 'probe'>): Phrasing;
  /** The word order of a statement, such as `RSO`, unless it is the usual one. */
  inversionOf(id: number): string | undefined;
  size(): CorpusSize;
  /** The most bytes of a statement, if each is ASCII and has the same text in every repeat. */
  readonly repeatedBytes?: number;
  /** The sentences as parts, if they are made of few enough different ones. */
  asParts?(): SentenceParts | undefined;
  /** Whether a sentence depends on whether it `follows` another of its biography. */
  readonly hasPronouns: boolean;
}

/** A stretch of token IDs that have one role. */
export interface TokenRange {
  readonly name: string;
  readonly role: Role;
  readonly start: number;
  readonly end: number;
}

export interface Language {
  readonly vocabSize: number;
  readonly tokenRanges: readonly TokenRange[];
  /** No sentence or probe takes more tokens, or needs more bytes to be printed in. */
  readonly maxTokens: number;
  readonly maxBytes: number;
  /** The most tokens that a subject's name has, and how many of them it takes to tell the subjects apart. */
  readonly tokensPerSubject: number;
  readonly tokensToTellSubjects: 1 | 2;
  /** A token's text, with the space that usually stands before it. */
  spell(token: number): string;
  roleOf(token: number): Role;
  /** How a dataset card describes the language, as words that follow "facts" and "stated", and its tokens in a sentence. */
  readonly prose: { readonly language: string; readonly wording: string; readonly tokens: string };
  /** Whether the text is natural language, which a pretrained model can read. */
  readonly isNatural: boolean;
  readonly forms: Forms;
  readonly corpus: CorpusWordings;
  /** Text that stands in the prompts of this relationship and of no other, if there is such a text. */
  markOf(relationship: number): string | undefined;
}
