/** A growing buffer that files are written into, without making a string for each number. */
import { TokenTable } from './token-table';

const ZERO = 48;
const ENCODER = new TextEncoder();

/** A growing buffer for ASCII text and small binary records, which makes no string for a number. */
export class ByteWriter {
  length = 0;
  private bytes: Uint8Array<ArrayBuffer>;
  private view: DataView;

  constructor(buffer = new ArrayBuffer(4096)) {
    this.bytes = new Uint8Array(buffer);
    this.view = new DataView(buffer);
  }

  byte(value: number): this {
    this.reserve(1);
    this.bytes[this.length++] = value;
    return this;
  }

  raw(bytes: Uint8Array): this {
    this.reserve(bytes.length);
    this.bytes.set(bytes, this.length);
    this.length += bytes.length;
    return this;
  }

  /** Writes each character as one byte, so the text must be ASCII or stand for raw bytes. */
  text(text: string): this {
    this.reserve(text.length);
    for (let place = 0; place < text.length; place++) this.bytes[this.length++] = text.charCodeAt(place);
    return this;
  }

  /** Writes any text, as UTF-8. */
  utf8(text: string): this {
    this.reserve(3 * text.length);
    this.length += ENCODER.encodeInto(text, this.bytes.subarray(this.length)).written;
    return this;
  }

  /** A whole number from 0 to 2^31 - 1 in decimal, padded with zeros to `minDigits`. */
  integer(value: number, minDigits = 1): this {
    let digits = 1;
    for (let bound = 10; bound <= value; bound *= 10) digits++;
    if (digits < minDigits) digits = minDigits;
    this.reserve(digits);
    let rest = value | 0;
    for (let place = this.length + digits - 1; place >= this.length; place--) {
      const tens = (rest / 10) | 0;
      this.bytes[place] = ZERO + rest - tens * 10;
      rest = tens;
    }
    this.length += digits;
    return this;
  }

  tokens(table: TokenTable, tokens: Int32Array): this {
    this.reserve(TokenTable.roomFor(tokens.length));
    this.length = table.write(this.bytes, this.view, this.length, tokens);
    return this;
  }

  replaceLast(character: string): this {
    this.length--;
    return this.text(character);
  }

  /** Hands over what was written, and starts again. The result is valid until the next write. */
  take(): Uint8Array<ArrayBuffer> {
    const written = this.bytes.subarray(0, this.length);
    this.length = 0;
    return written;
  }

  private reserve(extra: number): void {
    if (this.length + extra <= this.bytes.length) return;
    const larger = new Uint8Array(2 * (this.length + extra));
    larger.set(this.bytes);
    this.bytes = larger;
    this.view = new DataView(larger.buffer);
  }
}
