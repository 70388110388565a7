/** A lookup table that turns token IDs into their text quickly. */
import { joinTexts, type Texts } from '../../kernels/kernels';

const SLOT_BYTES = 8;

/**
 * The text of each token, for copying. Nearly all bytes of a bundle pass through `write`, so it copies a token with a
 * single 8-byte store and then moves on by the token's true length. A number of 7 digits and a separator just fit; only
 * token 0 may be longer, and gets a second store. The bytes travel as a float, which is safe as ASCII never spells NaN.
 */
export class TokenTable implements Texts {
  readonly text: Float64Array;
  readonly lengths: Uint8Array;
  readonly stride = 1;
  private readonly restOfFirst: number;

  constructor(size: number, textOf: (token: number) => string) {
    const scratch = new DataView(new ArrayBuffer(SLOT_BYTES));
    const slotOf = (text: string): number => {
      for (let place = 0; place < SLOT_BYTES; place++) scratch.setUint8(place, text.charCodeAt(place) || 0);
      return scratch.getFloat64(0, true);
    };
    this.text = new Float64Array(size);
    this.lengths = new Uint8Array(size);
    for (let token = 0; token < size; token++) {
      const text = textOf(token);
      this.text[token] = slotOf(text);
      this.lengths[token] = text.length;
    }
    this.restOfFirst = slotOf(textOf(0).slice(SLOT_BYTES));
  }

  /** The room that `write` may need. */
  static roomFor(tokens: number): number {
    return 2 * SLOT_BYTES * tokens;
  }

  /** Writes some tokens from a position on, and returns the position after them. */
  write(bytes: Uint8Array, view: DataView, start: number, tokens: Int32Array): number {
    const { text, lengths, restOfFirst } = this;
    const joined = lengths[0] > SLOT_BYTES ? undefined : joinTexts(bytes, start, this, tokens);
    if (joined !== undefined) return joined;
    let position = start;
    for (let place = 0; place < tokens.length; place++) {
      const token = tokens[place];
      view.setFloat64(position, text[token], true);
      if (token === 0) view.setFloat64(position + SLOT_BYTES, restOfFirst, true);
      position += lengths[token];
    }
    return position;
  }
}
