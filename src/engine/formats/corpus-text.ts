/**
 * The corpus as text. This is nearly all of a bundle's bytes, so it skips the step through tokens: every word token is
 * equally wide, which lets a sentence be a copy of its template's text with digits put into the gaps. A test holds it
 * equal to spelling the tokens of `Corpus.fill`.
 */
import type { Corpus } from '../facts/corpus';
import { blankFact, OBJECT_NESTED } from '../facts/fact';
import { type FactWords, factWordsOf, MAX_SENTENCE_TOKENS } from '../facts/phrasing';
import { REVERSAL } from '../facts/sentences';
import { FILLER_GAP, HEAD_GAP, RELATIONSHIP_GAP, type Template } from '../facts/template';
import { spell, type Vocabulary, type WordRange } from '../facts/vocabulary';

const BATCH_ROWS = 4096;
const FACT_KINDS = 3;
/** Keeping a repeat's text pays while it stays in the processor's cache and is used several times. */
const MAX_KEPT_SENTENCES = 100_000;
const MIN_KEPT_REPEATS = 10;
/** A token has up to 8 bytes. The rest is for the longer one that ends a sentence, and a stencil's padding. */
const MAX_SENTENCE_BYTES = 8 * MAX_SENTENCE_TOKENS + 32;

/** A template's text for one kind of fact, and the byte at which each gap starts. */
interface Stencil {
  /** Eight bytes at a time, as floats, which is safe as ASCII never spells NaN. */
  readonly text: Float64Array;
  readonly length: number;
  readonly words: FactWords;
  readonly head: number;
  readonly relationship: number;
  readonly tail: number;
  /** In pairs: a filler's place in the template, and its byte. */
  readonly fillers: Int32Array;
}

function stencilOf(vocabulary: Vocabulary, template: Template, words: FactWords): Stencil {
  const starts = { head: 0, relationship: 0, tail: 0 };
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
  return { text: new Float64Array(padded.buffer), length, words, ...starts, fillers: Int32Array.from(fillers) };
}

/** The four digits of each number below 10,000, as the bytes of a little-endian integer. */
function fourDigitTable(): Int32Array {
  return new Int32Array(10_000).map((_, number) => {
    const digit = (unit: number): number => 48 + (((number / unit) | 0) % 10);
    return digit(1000) | (digit(100) << 8) | (digit(10) << 16) | (digit(1) << 24);
  });
}

/** Copies `count` floats, a multiple of four. Unrolled, as the loop's own work would cost as much as the copy. */
function copyText(text: Float64Array, first: number, count: number, view: DataView, position: number): void {
  for (let from = first, to = position; from < first + count; from += 4, to += 32) {
    view.setFloat64(to, text[from], true);
    view.setFloat64(to + 8, text[from + 1], true);
    view.setFloat64(to + 16, text[from + 2], true);
    view.setFloat64(to + 24, text[from + 3], true);
  }
}

/** The text of each statement of the first telling, `stride` floats apart. */
interface KeptRepeat {
  readonly text: Float64Array;
  readonly lengths: Uint8Array;
  readonly stride: number;
}

function isWorthKeeping({ forms, world: { counts, index } }: Corpus): boolean {
  const [{ template }, ...others] = forms.filter(({ form }) => form >= 0);
  const tellingsAreAlike = others.length === 0 && !template.includes(FILLER_GAP) && counts.disputedFacts === 0;
  const { count, slots } = index.statements;
  return tellingsAreAlike && count >= MIN_KEPT_REPEATS * slots && slots <= MAX_KEPT_SENTENCES;
}

export class CorpusText {
  private readonly bytes = new Uint8Array(BATCH_ROWS * MAX_SENTENCE_BYTES);
  private readonly view = new DataView(this.bytes.buffer);
  private readonly fourDigits = fourDigitTable();
  private readonly digits: number;
  private readonly stencils: (Stencil | undefined)[];
  private readonly fact = blankFact();
  private readonly slots = new Int32Array(BATCH_ROWS);

  private readonly kept: KeptRepeat | undefined;

  constructor(private readonly corpus: Corpus) {
    this.digits = corpus.world.vocabulary.digits;
    this.stencils = new Array((corpus.world.grammar.forms.length - REVERSAL) * FACT_KINDS).fill(undefined);
    this.kept = isWorthKeeping(corpus) ? this.keepRepeat() : undefined;
  }

  *chunks(from: number, to: number): Generator<Uint8Array> {
    for (let row = from; row < to; row += BATCH_ROWS) {
      const ids = this.corpus.idsOf(row, Math.min(BATCH_ROWS, to - row));
      yield this.bytes.subarray(0, this.kept ? this.copy(ids, this.kept) : this.write(ids));
    }
  }

  private write(ids: Float64Array): number {
    let end = 0;
    for (let row = 0; row < ids.length; row++) end = this.putSentence(end, ids[row]);
    return end;
  }

  private keepRepeat(): KeptRepeat {
    const lengths = new Uint8Array(this.corpus.world.index.statements.slots);
    const form = this.corpus.sentences.formOf(0);
    const stride = Math.max(...[0, 1, 2].map((kind) => this.cutStencil(form, kind).text.length));
    const text = new Float64Array(lengths.length * stride);
    for (let slot = 0; slot < lengths.length; slot++) {
      lengths[slot] = this.putSentence(0, slot);
      for (let part = 0; part < stride; part++) text[slot * stride + part] = this.view.getFloat64(8 * part, true);
    }
    return { text, lengths, stride };
  }

  private copy(ids: Float64Array, { text, lengths, stride }: KeptRepeat): number {
    const { view, slots } = this;
    const { statements } = this.corpus.world.index;
    // A loop of its own finds the slots, so that the next can wait for several cache misses at once.
    for (let row = 0; row < ids.length; row++) {
      const id = ids[row];
      slots[row] = id < statements.count ? statements.slotOf(id) : -1;
    }
    let end = 0;
    for (let row = 0; row < ids.length; row++) {
      const slot = slots[row];
      if (slot < 0) {
        end = this.putSentence(end, ids[row]);
        continue;
      }
      copyText(text, slot * stride, stride, view, end);
      end += lengths[slot];
    }
    return end;
  }

  /** Returns the position after the sentence. */
  private putSentence(start: number, id: number): number {
    const { view, fact } = this;
    const { sentences, phrasing } = this.corpus;
    const form = sentences.formOf(id);
    sentences.read(id, fact);
    const stencil = this.stencils[(form - REVERSAL) * FACT_KINDS + fact.kind] ?? this.cutStencil(form, fact.kind);
    const { text, words, fillers } = stencil;
    copyText(text, 0, text.length, view, start);
    this.putWord(start + stencil.head, words.head, fact.head, fact.kind === OBJECT_NESTED ? fact.relationship : 0);
    this.putWord(start + stencil.relationship, words.relationship, fact.relationship, 0);
    this.putWord(start + stencil.tail, words.tail, fact.tail, fact.relationship);
    for (let gap = 0; gap < fillers.length; gap += 2) {
      this.putToken(start + fillers[gap + 1], phrasing.filler(id, fillers[gap]));
    }
    return start + stencil.length;
  }

  private cutStencil(form: number, kind: number): Stencil {
    const { vocabulary } = this.corpus.world;
    const stencil = stencilOf(vocabulary, this.corpus.templateOf(form), factWordsOf(vocabulary)[kind]);
    this.stencils[(form - REVERSAL) * FACT_KINDS + kind] = stencil;
    return stencil;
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
