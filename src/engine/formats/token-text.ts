import type { TokenRows } from '../facts/corpus';
import { MAX_SENTENCE_TOKENS } from '../facts/phrasing';
import type { ProbeSet } from '../facts/probes';
import { newlineToken, tabToken } from '../facts/template';
import { END_OF_TEXT, FIXED_SPELLINGS, spell, type Vocabulary } from '../facts/vocabulary';
import type { Content } from './content';

const BATCH_ROWS = 8192;
const SLOT_BYTES = 8;

/** Writes rows of tokens as text. One speller serves all files of a dataset, one file at a time. */
export class Speller {
  private table: SpellingTable | undefined;

  constructor(private readonly vocabulary: Vocabulary) {}

  *chunks(rows: TokenRows, from: number, to: number): Generator<Uint8Array> {
    this.table ??= new SpellingTable(this.vocabulary);
    for (let row = from; row < to; row += BATCH_ROWS) {
      yield this.table.spell(rows.fill(this.table.tokens, row, Math.min(BATCH_ROWS, to - row)));
    }
  }

  /** A probe file. Like Behemoth's, it has no newline after its last line. */
  probes(set: ProbeSet): Content {
    const lines = (from: number, to: number): Iterable<Uint8Array> => this.chunks(set, from, to);
    return {
      *chunks() {
        yield* lines(0, set.rows - 1);
        for (const last of lines(set.rows - 1, set.rows)) yield last.subarray(0, -1);
      },
      estimate: () => {
        const tokens = new Int32Array(MAX_SENTENCE_TOKENS);
        const line = tokens.subarray(0, set.fill(tokens, 0, 1));
        const lineBytes = line.reduce((bytes, token) => bytes + textOf(this.vocabulary, token).length, 0);
        return { bytes: lineBytes * set.rows - 1, exact: true };
      },
    };
  }
}

function textOf(vocabulary: Vocabulary, token: number): string {
  if (token === tabToken(vocabulary)) return '\t';
  return token === newlineToken(vocabulary) ? '\n' : spell(vocabulary, token);
}

/**
 * Nearly all bytes of a bundle pass through `spell`, so it copies each token with a single 8-byte store and then moves
 * on by the token's true length. Words have at most 7 digits and so fit; only the end-of-text token needs a second
 * store. The 8 bytes travel as a float, which is safe because ASCII never spells a NaN.
 */
class SpellingTable {
  readonly tokens = new Int32Array(BATCH_ROWS * MAX_SENTENCE_TOKENS);
  private readonly slots: Float64Array;
  private readonly lengths: Uint8Array;
  private readonly endOfTextRest: number;
  private readonly bytes = new Uint8Array(this.tokens.length * SLOT_BYTES + 2 * SLOT_BYTES);
  private readonly view = new DataView(this.bytes.buffer);

  constructor(vocabulary: Vocabulary) {
    const scratch = new DataView(new ArrayBuffer(SLOT_BYTES));
    const slotOf = (text: string): number => {
      for (let place = 0; place < SLOT_BYTES; place++) scratch.setUint8(place, text.charCodeAt(place) || 0);
      return scratch.getFloat64(0, true);
    };
    this.slots = new Float64Array(newlineToken(vocabulary) + 1);
    this.lengths = new Uint8Array(this.slots.length);
    for (let token = 0; token < this.slots.length; token++) {
      const text = textOf(vocabulary, token);
      this.slots[token] = slotOf(text);
      this.lengths[token] = text.length;
    }
    this.endOfTextRest = slotOf(FIXED_SPELLINGS[END_OF_TEXT].slice(SLOT_BYTES));
  }

  spell(count: number): Uint8Array {
    const { tokens, slots, lengths, view, endOfTextRest } = this;
    let position = 0;
    for (let place = 0; place < count; place++) {
      const token = tokens[place];
      view.setFloat64(position, slots[token], true);
      if (token === END_OF_TEXT) view.setFloat64(position + SLOT_BYTES, endOfTextRest, true);
      position += lengths[token];
    }
    return this.bytes.subarray(0, position);
  }
}
