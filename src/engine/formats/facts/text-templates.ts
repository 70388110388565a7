/**
 * Sentences as text. They are nearly all of a bundle's bytes, so they skip the step through tokens: every word token is
 * equally wide, which lets a sentence be a copy of its template's text with digits put into the gaps. Tests hold this
 * equal to spelling the tokens.
 */
import { type Fact, OBJECT_NESTED } from '../../facts/graph/fact';
import { type FactWords, factWordsOf, MAX_SENTENCE_TOKENS, type Phrasing } from '../../facts/language/phrasing';
import { FILLER_GAP, HEAD_GAP, RELATIONSHIP_GAP, type Template } from '../../facts/language/template';
import type { Vocabulary, WordRange } from '../../facts/language/vocabulary';
import { textOfToken } from './token-text';

/** The number of sentences that a buffer holds. */
export const BUFFERED_SENTENCES = 4096;
/** A token has up to 8 bytes. The rest is for the longer one that ends a sentence, and a text template's padding. */
const MAX_SENTENCE_BYTES = 8 * MAX_SENTENCE_TOKENS + 32;

/** A template's text for one kind of fact, and the byte at which each gap starts. */
export interface TextTemplate {
  /** The text, eight bytes at a time as floats, which is safe as ASCII never spells NaN. */
  readonly text: Float64Array;
  readonly length: number;
  readonly words: FactWords;
  readonly head: number;
  readonly relationship: number;
  readonly tail: number;
  /** Two numbers for each filler: its place in the template, and its byte in the text. */
  readonly fillers: Int32Array;
}

/** A grammar can have a thousand forms, which come in random order. What they share stays in the cache. */
const NO_FILLERS = new Int32Array(0);

/** The text of a template for each kind of fact. */
export function textTemplatesOf(vocabulary: Vocabulary, template: Template): TextTemplate[] {
  return factWordsOf(vocabulary).map((words) => textTemplateOf(vocabulary, template, words));
}

function textTemplateOf(vocabulary: Vocabulary, template: Template, words: FactWords): TextTemplate {
  const starts = { head: 0, relationship: 0, tail: 0 };
  const fillers: number[] = [];
  const blank = ' '.repeat(1 + vocabulary.digits);
  let text = '';
  for (const [place, entry] of template.entries()) {
    if (entry >= 0) text += textOfToken(vocabulary, entry);
    else if (entry === FILLER_GAP) {
      fillers.push(place, text.length);
      text += blank;
    } else {
      const part = entry === HEAD_GAP ? 'head' : entry === RELATIONSHIP_GAP ? 'relationship' : 'tail';
      starts[part] = text.length;
      text += blank.repeat(words[part].tokensPerWord);
    }
  }
  const padded = new TextEncoder().encode(text.padEnd(32 * Math.ceil(text.length / 32)));
  const { length } = text;
  return {
    text: new Float64Array(padded.buffer),
    length,
    words,
    ...starts,
    fillers: fillers.length > 0 ? Int32Array.from(fillers) : NO_FILLERS,
  };
}

/** The four digits of each number below 10,000, as the bytes of a little-endian integer. */
function fourDigitTable(): Int32Array {
  return new Int32Array(10_000).map((_, number) => {
    const digit = (unit: number): number => 48 + (((number / unit) | 0) % 10);
    return digit(1000) | (digit(100) << 8) | (digit(10) << 16) | (digit(1) << 24);
  });
}

/** Copies `count` floats, a multiple of four. Unrolled, as the loop's own work would cost as much as the copy. */
export function copyText(text: Float64Array, first: number, count: number, view: DataView, position: number): void {
  for (let from = first, to = position; from < first + count; from += 4, to += 32) {
    view.setFloat64(to, text[from], true);
    view.setFloat64(to + 8, text[from + 1], true);
    view.setFloat64(to + 16, text[from + 2], true);
    view.setFloat64(to + 24, text[from + 3], true);
  }
}

/** A buffer that text templates are printed into. */
export class SentenceBuffer {
  readonly bytes = new Uint8Array(BUFFERED_SENTENCES * MAX_SENTENCE_BYTES);
  readonly view = new DataView(this.bytes.buffer);
  private readonly fourDigits = fourDigitTable();

  constructor(private readonly digits: number) {}

  /** Returns the position after the sentence, whose number `id` decides its fillers. */
  print(start: number, textTemplate: TextTemplate, fact: Fact, phrasing: Phrasing, id: number): number {
    const { text, words, fillers } = textTemplate;
    copyText(text, 0, text.length, this.view, start);
    this.putWord(start + textTemplate.head, words.head, fact.head, fact.kind === OBJECT_NESTED ? fact.relationship : 0);
    this.putWord(start + textTemplate.relationship, words.relationship, fact.relationship, 0);
    this.putWord(start + textTemplate.tail, words.tail, fact.tail, fact.relationship);
    for (let gap = 0; gap < fillers.length; gap += 2) {
      this.putToken(start + fillers[gap + 1], phrasing.filler(id, fillers[gap]));
    }
    return start + textTemplate.length;
  }

  private putWord(position: number, range: WordRange, word: number, block: number): void {
    const start = range.start + block * range.blockSize;
    if (range.secondTokens === 0) {
      this.putToken(position, start + word);
      return;
    }
    const first = (word / range.secondTokens) | 0;
    this.putToken(position, start + first);
    this.putToken(position + 1 + this.digits, start + range.firstTokens + word - first * range.secondTokens);
  }

  /** The gap starts with a space. Of the 5 to 7 digits of a large vocabulary, the last four overwrite a first store. */
  private putToken(position: number, token: number): void {
    const { view, digits, fourDigits } = this;
    if (digits === 4) {
      view.setInt32(position + 1, fourDigits[token], true);
      return;
    }
    const high = (token / 10_000) | 0;
    view.setInt32(position + 1, fourDigits[high] >> (8 * (8 - digits)), true);
    view.setInt32(position + digits - 3, fourDigits[token - high * 10_000], true);
  }
}
