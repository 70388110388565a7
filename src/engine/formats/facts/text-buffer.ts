/** The buffer that sentences are printed into, many at a time. */
import { BULK_SENTENCES, type Language } from '../../facts/language/language';

export class TextBuffer {
  readonly bytes: Uint8Array;
  readonly view: DataView;

  constructor({ maxBytes }: Language) {
    this.bytes = new Uint8Array(BULK_SENTENCES * maxBytes);
    this.view = new DataView(this.bytes.buffer);
  }
}
