/** The buffer that sentences are printed into, many at a time. */
import type { Language } from '../../facts/language/language';

export const BUFFERED_SENTENCES = 4096;

export class TextBuffer {
  readonly bytes: Uint8Array;
  readonly view: DataView;

  constructor({ maxBytes }: Language) {
    this.bytes = new Uint8Array(BUFFERED_SENTENCES * maxBytes);
    this.view = new DataView(this.bytes.buffer);
  }
}
