const SLOT_BYTES = 8;

/**
 * The text of each token, for copying. Nearly all bytes of a bundle pass through `write`, so it copies a token with a
 * single 8-byte store and then moves on by the token's true length. A number of 7 digits and a separator just fit; only
 * token 0 may be longer, and gets a second store. The bytes travel as a float, which is safe as ASCII never spells NaN.
 */
export class TokenTable {
  private readonly slots: Float64Array;
  private readonly lengths: Uint8Array;
  private readonly restOfFirst: number;

  constructor(size: number, textOf: (token: number) => string) {
    const scratch = new DataView(new ArrayBuffer(SLOT_BYTES));
    const slotOf = (text: string): number => {
      for (let place = 0; place < SLOT_BYTES; place++) scratch.setUint8(place, text.charCodeAt(place) || 0);
      return scratch.getFloat64(0, true);
    };
    this.slots = new Float64Array(size);
    this.lengths = new Uint8Array(size);
    for (let token = 0; token < size; token++) {
      const text = textOf(token);
      this.slots[token] = slotOf(text);
      this.lengths[token] = text.length;
    }
    this.restOfFirst = slotOf(textOf(0).slice(SLOT_BYTES));
  }

  /** The room that `write` may need. */
  static roomFor(tokens: number): number {
    return 2 * SLOT_BYTES * tokens;
  }

  /** Writes some tokens from a position on, and returns the position after them. */
  write(view: DataView, start: number, tokens: Int32Array): number {
    const { slots, lengths, restOfFirst } = this;
    let position = start;
    for (let place = 0; place < tokens.length; place++) {
      const token = tokens[place];
      view.setFloat64(position, slots[token], true);
      if (token === 0) view.setFloat64(position + SLOT_BYTES, restOfFirst, true);
      position += lengths[token];
    }
    return position;
  }
}
