/** Puts a printed prompt and its answer into the lines of a file, such as a line of JSON. */
import type { Fact } from '../../facts/graph/fact';
import type { Language, Phrasing } from '../../facts/language/language';
import type { ByteWriter } from '../bytes/byte-writer';

const [TAB_BYTE, SPACE, QUOTE, BACKSLASH] = Array.from('\t "\\', (character) => character.charCodeAt(0));

/** What stands before the prompt, between it and the answer, and after the answer. */
export interface RowFrame {
  readonly opening: string;
  readonly middle: string;
  readonly closing: string;
  /** Whether both stand inside strings of JSON. No sentence has a control character, so few bytes need an escape. */
  readonly isJson?: boolean;
  /** Whether each loses the space at its start. */
  readonly isTrimmed?: boolean;
}

export class RowFramer {
  private readonly bytes: Uint8Array;
  private readonly view: DataView;

  constructor({ maxBytes }: Language) {
    this.bytes = new Uint8Array(maxBytes);
    this.view = new DataView(this.bytes.buffer);
  }

  write(writer: ByteWriter, frame: RowFrame, phrasing: Phrasing, fact: Fact, id: number): void {
    const { bytes } = this;
    const end = phrasing.print(this.view, 0, fact, id);
    writer.text(frame.opening);
    for (let place = 0; place < end; place++) {
      const byte = bytes[place];
      if (byte === TAB_BYTE) writer.text(frame.middle);
      else if (frame.isJson && (byte === QUOTE || byte === BACKSLASH)) writer.byte(BACKSLASH).byte(byte);
      else if (!(frame.isTrimmed && byte === SPACE && (place === 0 || bytes[place - 1] === TAB_BYTE)))
        writer.byte(byte);
    }
    writer.text(frame.closing);
  }
}
