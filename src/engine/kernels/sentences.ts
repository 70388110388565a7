/** The kernel that prints numbered sentences from tables, and the layout of those. `assembly/sentences.ts` has the same sizes. */
import { instanceFor, nextAddress, SCRATCH } from './instance';

/** A text's record has up to 31 bytes of ASCII, and its length in the last byte. */
export const RECORD_BYTES = 32;
/** A fact's row has its kind, and then room for two tokens of each of its three words. */
export const FACT_COLUMN = { kind: 0, head: 1, relationship: 3, tail: 5, count: 7 };
export const FIRST_FILLER = -FACT_COLUMN.count;

/** A filler is the token at an index that is drawn from the stream, at the counter `stride` × the sentence's ID + its place. */
export interface FillerDraws {
  readonly tokens: Int32Array;
  readonly stream: { readonly low: number; readonly high: number };
  readonly stride: number;
}

export interface SentenceTables {
  /** The record of each token's text, which has the token's own ID. */
  readonly tokenRecords: Uint8Array;
  /** The records of further texts, whose IDs follow those of the tokens. */
  readonly records: Uint8Array;
  /**
   * The steps of each form, for each of the three kinds of fact in turn. A step of 0 or more is the ID of a text. One
   * above `FIRST_FILLER` is minus a column of the fact's row. Any other is `FIRST_FILLER` less the place of a filler.
   */
  readonly lists: readonly (readonly number[])[];
  readonly facts: Int32Array;
  readonly fillers: FillerDraws;
}

/** For each sentence: its fact's row, its form and its ID. */
export interface PrintedSentences {
  readonly places: ArrayLike<number>;
  /** By default, every sentence has the first form. */
  readonly forms?: ArrayLike<number>;
  readonly ids: Float64Array;
}

/** The function that it gives returns the number of bytes that it printed, or undefined where the kernel cannot run. */
export function sentencePrinter({
  tokenRecords,
  records,
  lists,
  facts,
  fillers,
}: SentenceTables): (bytes: Uint8Array, sentences: PrintedSentences) => number | undefined {
  // The printers of a dataset share the tokens' records and the facts, which come first and so stay in the memory.
  const factsAddress = nextAddress(0, tokenRecords.byteLength);
  const tablesAddress = nextAddress(factsAddress, facts.byteLength);
  const tokenCount = tokenRecords.length / RECORD_BYTES;
  const steps = lists
    .flat()
    .map((step) => (step < tokenCount ? step : step - tokenCount + tablesAddress / RECORD_BYTES));
  const starts = [0];
  for (const { length } of lists) starts.push(starts[starts.length - 1] + length);
  const tables = new Int32Array(records.length / 4 + steps.length + starts.length + fillers.tokens.length);
  new Uint8Array(tables.buffer).set(records);
  let end = records.length / 4;
  const addresses = [steps, starts, fillers.tokens].map((numbers) => {
    tables.set(numbers, end);
    end += numbers.length;
    return tablesAddress + 4 * (end - numbers.length);
  });
  const draws = [fillers.tokens.length, fillers.stride, fillers.stream.low, fillers.stream.high];
  const mostBytes = RECORD_BYTES * Math.max(...lists.map(({ length }) => length));

  return (bytes, { places, forms, ids }) => {
    const instance = instanceFor((16 + mostBytes) * ids.length, tablesAddress + tables.byteLength);
    if (!instance) return undefined;
    instance.keepResident(tokenRecords, facts, tables);
    const formsAddress = nextAddress(SCRATCH, 4 * ids.length);
    const idsAddress = nextAddress(formsAddress, 4 * ids.length);
    instance.integersAt(SCRATCH, ids.length).set(places);
    instance
      .integersAt(formsAddress, ids.length)
      .fill(0)
      .set(forms ?? []);
    const out = instance.put(idsAddress, ids);
    const inputs = [factsAddress, SCRATCH, formsAddress, idsAddress, ids.length];
    const length = instance.loops.printSentences(...addresses, ...draws, ...inputs, out);
    bytes.set(instance.bytes.subarray(out, out + length));
    return length;
  };
}
