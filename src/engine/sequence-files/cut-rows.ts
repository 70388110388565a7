/** Cuts tokens that lie end to end into rows: at a fixed length, at an end token, or by stored lengths. */
import { type Choices, OpenChoice } from '../reading/choices';
import type { Reading } from '../reading/reading';
import { BATCH_TOKENS, Batch, type Batches } from '../rows/batch';
import { countOf, formatCount } from '../settings/numbers';
import { InputError } from '../settings/problem';
import { MAX_ROW_BYTES } from './row-parser';

const MAX_ROW_TOKENS = MAX_ROW_BYTES / 4;

/** Hands out the rows of a stream of batches one at a time, waiting only when a batch is used up. */
export class RowCursor {
  private readonly batches: AsyncIterator<Batch>;
  private batch: Batch | undefined;
  private row = 0;

  constructor(batches: Batches) {
    this.batches = batches[Symbol.asyncIterator]();
  }

  /** The next row, or undefined if `load` has to be awaited first. */
  take(): Int32Array | undefined {
    return this.batch && this.row < this.batch.rows ? this.batch.tokensOf(this.row++) : undefined;
  }

  /** The first row of the next batch, or undefined at the end. */
  async load(): Promise<Int32Array | undefined> {
    this.batch = (await this.batches.next()).value;
    this.row = 0;
    return this.take();
  }

  async close(): Promise<void> {
    await this.batches.return?.();
  }
}

export function mismatch(what: 'lengths' | 'mask'): InputError {
  return new InputError({
    cause: `The rows and their ${what} do not match: there are more of one than of the other.`,
    fix: 'Give the two files that were written together.',
  });
}

function chooseBoundaries({ seqLength, endToken }: Choices, hasLengths: boolean, reading: Reading): void {
  Object.assign(reading.found, { seqLength, endToken });
  if (seqLength !== undefined && endToken !== undefined)
    throw new OpenChoice('seqLength', {
      cause: 'Rows end after a length or at a token, not both.',
      fix: 'Give one of the two.',
    });
  if (seqLength !== undefined) reading.layout = `rows of ${countOf(seqLength, 'token')}`;
  else if (endToken !== undefined) reading.layout = `rows that end with token ${endToken}`;
  else if (hasLengths) reading.layout = 'rows of the stored lengths';
  else {
    throw new OpenChoice('seqLength', {
      cause: 'The tokens lie end to end, so the file does not say where a row ends.',
      fix: 'Add --seq-length, --end-token or --lengths.',
    });
  }
}

/**
 * Cuts a stream of tokens into rows. An end token stays in its row. `lengths` gives each row's length as a row of one
 * number, and is used only if the user chose neither a length nor an end token.
 */
export async function* cutRows(
  values: AsyncIterable<Int32Array>,
  choices: Choices,
  lengths: Batches | undefined,
  reading: Reading,
): Batches {
  chooseBoundaries(choices, lengths !== undefined, reading);
  const { seqLength, endToken } = choices;
  const cursor = lengths && seqLength === undefined && endToken === undefined ? new RowCursor(lengths) : undefined;
  const batch = new Batch(2 * BATCH_TOKENS);
  let wanted = seqLength;
  let filled = 0;
  try {
    for await (const piece of values) {
      for (let place = 0; place < piece.length; ) {
        if (cursor && wanted === undefined) wanted = (cursor.take() ?? (await cursor.load()))?.[0];
        if (cursor && !(Number(wanted) >= 0)) throw mismatch('lengths');
        const last = endToken === undefined ? place + Number(wanted) - filled - 1 : piece.indexOf(endToken, place);
        const isWhole = last < piece.length && (endToken === undefined || last >= 0);
        const part = piece.subarray(place, isWhole ? last + 1 : undefined);
        if (filled + part.length > MAX_ROW_TOKENS) {
          const cause = `A row has more than ${formatCount(MAX_ROW_TOKENS)} tokens.`;
          throw new OpenChoice('endToken', {
            cause,
            fix: 'Give --end-token a token that ends every row, or give --seq-length.',
          });
        }
        const start = batch.reserve(filled + part.length);
        batch.tokens.set(part, start + filled);
        filled += part.length;
        place += part.length;
        if (!isWhole) continue;
        batch.endRow(filled);
        filled = 0;
        wanted = seqLength;
        if (batch.tokenCount + batch.rows < BATCH_TOKENS) continue;
        yield batch;
        batch.clear(batch.firstRow + batch.rows);
      }
    }
    for (let rest = cursor?.take() ?? (await cursor?.load()); rest; rest = cursor?.take() ?? (await cursor?.load())) {
      if (rest[0] !== 0) throw mismatch('lengths');
      batch.endRow(0);
    }
  } finally {
    await cursor?.close();
  }
  if (filled > 0) {
    if (cursor) throw mismatch('lengths');
    if (endToken !== undefined && batch.firstRow + batch.rows === 0)
      throw new OpenChoice('endToken', {
        cause: `Token ${endToken} is not in the file.`,
        fix: 'Give another --end-token, or --seq-length.',
      });
    const flaw =
      endToken === undefined
        ? `has only ${countOf(filled, 'token')}, so the length may be wrong`
        : 'lacks the end token';
    reading.warnings.set(`The last row ${flaw}.`, undefined);
    batch.endRow(filled);
  }
  if (batch.rows > 0) yield batch;
}
