/**
 * The kernel that prints numbered sentences, and the layout of its tables. It copies a template's whole text, and then
 * writes tokens into the gaps. `assembly/sentences.ts` has the same sizes.
 */
import { instanceFor, nextAddress, SCRATCH } from './instance';

/** A token's record has the first four and the last four bytes of its text. */
const TOKEN_BYTES = 8;
const HALF_TOKEN = TOKEN_BYTES / 2;
/** A fact's row has its kind, and then room for two tokens of each of its three words. */
export const FACT_COLUMN = { kind: 0, head: 1, relationship: 3, tail: 5, count: 8 };
/**
 * A template's record starts with single bytes: the text's length, the offset of the gap for each of a fact's six
 * tokens, and the size of the list of fillers. That list and the text follow.
 */
const HEADER = { length: 0, fillerBytes: 7, size: 8 };
const LONGEST_TEXT = 255;
/** Texts are copied this many bytes at a time. */
const COPIED_BYTES = 32;

/** A sentence in ASCII, with a gap as wide as a token's text for each token that varies. */
export interface GappedText {
  readonly text: string;
  /** The offset of the gap for each column of a fact's row. A column that the fact does not use has none. */
  readonly gaps: readonly (number | undefined)[];
  /** For each filler, the offset of its gap and then its place in the template. */
  readonly fillers: readonly number[];
}

/** A filler is the token at an index that is drawn from the stream, at the counter `stride` × the sentence's ID + its place. */
export interface FillerDraws {
  readonly tokens: Int32Array;
  readonly stream: { readonly low: number; readonly high: number };
  readonly stride: number;
}

/** The texts of the tokens that can fill a gap, which all have the same width, from four to eight bytes. */
export interface TokenRecords {
  readonly records: Uint8Array;
  readonly width: number;
}

export function tokenRecordsOf(count: number, width: number, textOf: (token: number) => string): TokenRecords {
  const halves = Array.from({ length: count }, (_, token) => {
    const text = textOf(token).padEnd(width);
    return text.slice(0, HALF_TOKEN) + text.slice(-HALF_TOKEN);
  });
  return { records: new TextEncoder().encode(halves.join('')), width };
}

export interface SentenceTables {
  readonly tokens: TokenRecords;
  /** The text of each form, for each kind of fact. */
  readonly forms: readonly (readonly GappedText[])[];
  readonly facts: Uint16Array;
  readonly fillers: FillerDraws;
}

/** For each sentence: its fact's row, its form and its ID. */
export interface PrintedSentences {
  readonly places: ArrayLike<number>;
  /** By default, every sentence has the first form. */
  readonly forms?: ArrayLike<number>;
  readonly ids: Float64Array;
}

/** The records of some templates, and the layout that they share. It is undefined if a text is too long. */
function templateRecordsOf(
  templates: readonly GappedText[],
): { records: Uint8Array; recordBytes: number; textStart: number } | undefined {
  const longest = Math.max(...templates.map(({ text }) => text.length));
  if (longest > LONGEST_TEXT) return undefined;
  const textStart = HEADER.size + Math.max(...templates.map(({ fillers }) => fillers.length));
  const recordBytes = textStart + COPIED_BYTES * Math.ceil(longest / COPIED_BYTES);
  const [records, encoder] = [new Uint8Array(templates.length * recordBytes), new TextEncoder()];
  templates.forEach(({ text, gaps, fillers }, place) => {
    const start = place * recordBytes;
    records[start + HEADER.length] = text.length;
    // A token without a gap is written just past the end, where the next sentence covers it.
    for (let column = FACT_COLUMN.head; column < HEADER.fillerBytes; column++)
      records[start + column] = gaps[column] ?? text.length;
    records[start + HEADER.fillerBytes] = fillers.length;
    records.set(fillers, start + HEADER.size);
    encoder.encodeInto(text, records.subarray(start + textStart));
  });
  return { records, recordBytes, textStart };
}

/**
 * A function that prints up to `most` sentences and returns the number of their bytes, or undefined where the kernel
 * cannot run.
 */
export function sentencePrinter(
  { tokens, forms, facts, fillers }: SentenceTables,
  most: number,
): ((bytes: Uint8Array, sentences: PrintedSentences) => number) | undefined {
  const templates = templateRecordsOf(forms.flat());
  if (!templates) return undefined;
  const { records, recordBytes, textStart } = templates;
  // The printers of a dataset share the tokens' records and the facts, which come first and so stay in the memory.
  const factsAddress = nextAddress(0, tokens.records.byteLength);
  const templatesAddress = nextAddress(factsAddress, facts.byteLength);
  const fillersAddress = nextAddress(templatesAddress, records.byteLength);
  const instance = instanceFor((16 + recordBytes) * most, fillersAddress + fillers.tokens.byteLength);
  if (!instance) return undefined;
  const layout = [templatesAddress, recordBytes, textStart, forms[0].length, tokens.width - HALF_TOKEN];
  const draws = [fillersAddress, fillers.tokens.length, fillers.stride, fillers.stream.low, fillers.stream.high];

  return (bytes, { places, forms, ids }) => {
    instance.keepResident(tokens.records, facts, records, fillers.tokens);
    const formsAddress = nextAddress(SCRATCH, 4 * ids.length);
    const idsAddress = nextAddress(formsAddress, 4 * ids.length);
    instance.integersAt(SCRATCH, ids.length).set(places);
    instance
      .integersAt(formsAddress, ids.length)
      .fill(0)
      .set(forms ?? []);
    const out = instance.put(idsAddress, ids);
    const inputs = [factsAddress, SCRATCH, formsAddress, idsAddress, ids.length];
    const length = instance.loops.printSentences(...layout, ...draws, ...inputs, out);
    bytes.set(instance.bytes.subarray(out, out + length));
    return length;
  };
}
