/** The token IDs of the numbered words, and how each token is spelled. */
import { oncePer } from '../../settings/once-per';
import { END_OF_TEXT_SPELLING, PADDING_SPELLING, type Role, TAB, UNKNOWN_SPELLING } from '../language/language';
import type { FactsDesign } from '../settings/schema';

export const FULL_STOP = 2;
export const SUBJECT_MARKER = 3;
export const RELATIONSHIP_MARKER = 4;
export const OBJECT_MARKER = 5;
export const QUESTION_MARKER = 6;
export const ANSWER_MARKER = 7;
export const UNKNOWN = 8;

/** The text of the first tokens, by ID. Every later token is a space and its own zero-padded ID. */
export const FIXED_SPELLINGS = [
  END_OF_TEXT_SPELLING,
  PADDING_SPELLING,
  '.',
  ' SS',
  ' RR',
  ' OO',
  ' QQ',
  ' AA',
  UNKNOWN_SPELLING,
];

export const NONSENSE_FILLERS = 1000;
const TWO_TOKEN_THRESHOLD = 1000;
const MIN_DIGITS = 4;

/**
 * The consecutive token IDs of one kind of word: a range of first tokens, then, for two-token words, a range of second
 * tokens. Objects have one such block for each relationship, one after another.
 */
export class WordRange {
  readonly firstTokens: number;
  readonly tokensPerWord: number;
  readonly blockSize: number;
  readonly end: number;

  constructor(
    readonly role: Role,
    readonly start: number,
    readonly words: number,
    readonly secondTokens: number,
    readonly blocks = 1,
  ) {
    this.firstTokens = secondTokens === 0 ? words : Math.ceil(words / secondTokens);
    this.tokensPerWord = secondTokens === 0 ? 1 : 2;
    this.blockSize = this.firstTokens + secondTokens;
    this.end = start + this.blockSize * blocks;
  }

  /** Writes the tokens of a word, and returns the position after them. */
  write(tokens: Int32Array, position: number, word: number, block: number): number {
    const start = this.start + block * this.blockSize;
    if (this.secondTokens === 0) {
      tokens[position] = start + word;
      return position + 1;
    }
    const first = (word / this.secondTokens) | 0;
    tokens[position] = start + first;
    tokens[position + 1] = start + this.firstTokens + word - first * this.secondTokens;
    return position + 2;
  }

  tokensOf(word: number, block = 0): number[] {
    const tokens = new Int32Array(this.tokensPerWord);
    this.write(tokens, 0, word, block);
    return Array.from(tokens);
  }
}

export interface Vocabulary {
  readonly subjects: WordRange;
  readonly relationships: WordRange;
  readonly objects: WordRange;
  readonly subjectNestedRelationships: WordRange;
  readonly objectNestedRelationships: WordRange;
  readonly nestedObjects: WordRange;
  /** All of the above, in order of ID. */
  readonly ranges: readonly WordRange[];
  /** The token of each filler word, under Behemoth's name for it. */
  readonly grammarWords: ReadonlyMap<string, number>;
  readonly size: number;
  /** The number of digits that every word is padded to. */
  readonly digits: number;
}

/** The square root, rounded up, needs the fewest tokens for any count of words. */
function secondTokensFor(words: number): number {
  if (words < TWO_TOKEN_THRESHOLD) return 0;
  let root = 1;
  while (root * root < words) root++;
  return root;
}

/**
 * The words of the plain statement, the question and the fine-tuning question are always there, so that an edit never
 * changes the tokenizer. The rest depend on the grammar.
 */
function grammarWordNames(design: FactsDesign): string[] {
  const names = ['W0', 'W1', 'W2', 'WQ1', 'WQ2', 'WQ3', 'WQ4', 'FTWQ1', 'FTWQ2', 'FTWQ3'];
  switch (design.phrase_creator) {
    case 'inverted':
      return design.inversion_frac > 0 ? [...names, 'W3', 'W4', 'W5', 'W7', 'W8', 'W9'] : names;
    case 'simplerepeats':
      return [...names, 'WS', 'WR', 'WO'];
    case 'nonsense':
      return [...names, ...Array.from({ length: NONSENSE_FILLERS }, (_, filler) => `W${filler}`)];
  }
}

/** Entities come before grammar words, so that a change of grammar keeps every entity's token IDs. */
export function vocabularyOf(design: FactsDesign): Vocabulary {
  const stored = design.stored_graph?.tokens;
  const second = stored?.second_tokens ?? {
    subjects: secondTokensFor(design.subjects),
    relationships: secondTokensFor(design.relationships),
    objects: secondTokensFor(design.objects),
    nested_objects: secondTokensFor(design.num_nested_objects),
  };
  const ranges: WordRange[] = [];
  let next = stored?.first_subject ?? FIXED_SPELLINGS.length;
  const allocate = (role: Role, words: number, secondTokens: number, blocks: number): WordRange => {
    const range = new WordRange(role, next, words, secondTokens, blocks);
    ranges.push(range);
    next = range.end;
    return range;
  };

  const ifNested = design.num_nested_objects > 0 ? 1 : 0;
  const entities = {
    subjects: allocate('subject', design.subjects, second.subjects, 1),
    relationships: allocate('relationship', design.relationships, second.relationships, 1),
    objects: allocate('object', design.objects, second.objects, design.relationships),
    subjectNestedRelationships: allocate('relationship', design.relationships, second.relationships, ifNested),
    objectNestedRelationships: allocate('relationship', design.relationships, second.relationships, ifNested),
    nestedObjects: allocate('nested', design.num_nested_objects, second.nested_objects, design.relationships),
  };

  const grammarWords = new Map(Object.entries(stored?.grammar_words ?? {}));
  next = Math.max(next, stored?.vocab_size ?? 0);
  for (const name of [...grammarWordNames(design), ...(design.reversed_frac > 0 ? ['WB1', 'WB2'] : [])]) {
    if (!grammarWords.has(name)) grammarWords.set(name, next++);
  }
  return { ...entities, ranges, grammarWords, size: next, digits: Math.max(MIN_DIGITS, String(next - 1).length) };
}

export function spell({ digits }: Vocabulary, token: number): string {
  if (token === TAB) return '\t';
  return FIXED_SPELLINGS[token] ?? ` ${String(token).padStart(digits, '0')}`;
}

export function roleOf({ ranges }: Vocabulary, token: number): Role {
  return ranges.find((range) => token >= range.start && token < range.end)?.role ?? 'grammar';
}

export function grammarWord({ grammarWords }: Vocabulary, name: string): number {
  const token = grammarWords.get(name);
  if (token === undefined) throw new Error(`The vocabulary has no word named ${name}`);
  return token;
}

export interface FactWords {
  readonly head: WordRange;
  readonly relationship: WordRange;
  readonly tail: WordRange;
}

/** The words that each kind of fact is made of, indexed by FactKind. */
export const factWordsOf = oncePer((vocabulary: Vocabulary): readonly FactWords[] => {
  const { subjects, objects, nestedObjects } = vocabulary;
  return [
    { head: subjects, relationship: vocabulary.relationships, tail: objects },
    { head: subjects, relationship: vocabulary.subjectNestedRelationships, tail: nestedObjects },
    { head: objects, relationship: vocabulary.objectNestedRelationships, tail: nestedObjects },
  ];
});
