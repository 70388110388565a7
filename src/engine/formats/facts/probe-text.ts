/** Writes a dataset's probe files as text. */
import type { ProbeSet } from '../../facts/corpus/probes';
import { blankFact } from '../../facts/graph/fact';
import { BULK_SENTENCES, type BulkPrinter, type Language } from '../../facts/language/language';
import type { Content, Size } from '../bytes/content';
import { TextBuffer } from './text-buffer';

const NEWLINE = 10;
/** Lines come in a random order, so the first ones are a fair sample of their lengths. */
const SAMPLED_ROWS = 500;

/** It writes one file at a time. Like Behemoth's, they have no newline after their last line. */
export class ProbeText {
  private buffer: TextBuffer | undefined;
  private readonly fact = blankFact();
  private readonly places = new Float64Array(BULK_SENTENCES);
  private readonly rows = new Float64Array(BULK_SENTENCES);

  constructor(private readonly language: Language) {}

  contentOf(set: ProbeSet): Content {
    return { chunks: () => this.chunks(set), estimate: () => this.estimate(set) };
  }

  private estimate(set: ProbeSet): Size {
    const { hasEvenLengths } = set.phrasing;
    const sampled = Math.min(set.rows, hasEvenLengths ? 1 : SAMPLED_ROWS);
    const bytes = this.print(new DataView(new ArrayBuffer(sampled * this.language.maxBytes)), set, 0, sampled);
    return { bytes: Math.round((bytes / sampled) * set.rows) - 1, exact: hasEvenLengths || sampled === set.rows };
  }

  private *chunks(set: ProbeSet): Generator<Uint8Array> {
    this.buffer ??= new TextBuffer(this.language);
    const { bytes, view } = this.buffer;
    // A printer copies the text of every token, which a short file does not repay.
    const printer = set.rows >= this.language.vocabSize ? set.phrasing.inBulk?.(set.facts, '\n') : undefined;
    for (let from = 0; from < set.rows; from += BULK_SENTENCES) {
      const to = Math.min(set.rows, from + BULK_SENTENCES);
      const end = printer ? this.printInBulk(printer, bytes, set, from, to) : this.print(view, set, from, to);
      yield bytes.subarray(0, to === set.rows ? end - 1 : end);
    }
  }

  private printInBulk(printer: BulkPrinter, bytes: Uint8Array, set: ProbeSet, from: number, to: number): number {
    const [places, rows] = [this.places.subarray(0, to - from), this.rows.subarray(0, to - from)];
    set.fillPlaces(places, from);
    for (let row = from; row < to; row++) rows[row - from] = row;
    return printer(bytes, places, rows);
  }

  private print(view: DataView, set: ProbeSet, from: number, to: number): number {
    const { fact } = this;
    let end = 0;
    for (let row = from; row < to; row++) {
      set.read(row, fact);
      end = set.phrasing.print(view, end, fact, row);
      view.setUint8(end++, NEWLINE);
    }
    return end;
  }
}
