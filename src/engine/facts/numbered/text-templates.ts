/**
 * Sentences as text. They are nearly all of a bundle's bytes, so they skip the step through tokens: every word token is
 * equally wide, which lets a sentence be a copy of its template's text with digits put into the gaps. Tests hold this
 * equal to spelling the tokens.
 */
import { copyText } from '../../kernels/copy-text';
import { type Fact, OBJECT_NESTED } from '../graph/fact';
import type { Fillers } from './fillers';
import { FILLER_GAP, HEAD_GAP, RELATIONSHIP_GAP, type Template } from './template';
import { type FactWords, factWordsOf, spell, type Vocabulary, type WordRange } from './vocabulary';

/** A template's text for one kind of fact, and the byte at which each gap starts. */
export interface TextTemplate {
  /** The text, eight bytes at a time as floats, which is safe as ASCII never spells NaN. */
  readonly text: Float64Array;
  readonly length: number;
  readonly words: FactWords;
  readonly head: number;
  readonly relationship: number;
  /** A refusal has no gap for the tail, which -1 stands for. */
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
  const starts = { head: 0, relationship: 0, tail: -1 };
  const fillers: number[] = [];
  const blank = ' '.repeat(1 + vocabulary.digits);
  let text = '';
  for (const [place, entry] of template.entries()) {
    if (entry >= 0) text += spell(vocabulary, entry);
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

const FOUR_DIGITS = fourDigitTable();

/** Prints sentences from text templates. */
export class TextPrinter {
  constructor(
    private readonly digits: number,
    private readonly fillers: Fillers,
  ) {}

  /** Returns the position after the sentence, whose number `id` decides its fillers. */
  print(view: DataView, start: number, template: TextTemplate, fact: Fact, id: number): number {
    const { text, words, fillers } = template;
    copyText(text, 0, text.length, view, start);
    this.putWord(
      view,
      start + template.head,
      words.head,
      fact.head,
      fact.kind === OBJECT_NESTED ? fact.relationship : 0,
    );
    this.putWord(view, start + template.relationship, words.relationship, fact.relationship, 0);
    if (template.tail >= 0) this.putWord(view, start + template.tail, words.tail, fact.tail, fact.relationship);
    for (let gap = 0; gap < fillers.length; gap += 2)
      this.putToken(view, start + fillers[gap + 1], this.fillers.at(id, fillers[gap]));
    return start + template.length;
  }

  private putWord(view: DataView, position: number, range: WordRange, word: number, block: number): void {
    const start = range.start + block * range.blockSize;
    if (range.secondTokens === 0) {
      this.putToken(view, position, start + word);
      return;
    }
    const first = (word / range.secondTokens) | 0;
    this.putToken(view, position, start + first);
    this.putToken(view, position + 1 + this.digits, start + range.firstTokens + word - first * range.secondTokens);
  }

  /** The gap starts with a space. Of the 5 to 7 digits of a large vocabulary, the last four overwrite a first store. */
  private putToken(view: DataView, position: number, token: number): void {
    const { digits } = this;
    if (digits === 4) {
      view.setInt32(position + 1, FOUR_DIGITS[token], true);
      return;
    }
    const high = (token / 10_000) | 0;
    view.setInt32(position + 1, FOUR_DIGITS[high] >> (8 * (8 - digits)), true);
    view.setInt32(position + digits - 3, FOUR_DIGITS[token - high * 10_000], true);
  }
}
