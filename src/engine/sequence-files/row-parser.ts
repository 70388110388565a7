/** What all parsers of text share: the loop that feeds them bytes, the fast path for plain digits, and their errors. */
import { LEAST_IDS, readIds } from '../kernels/kernels';
import type { Choice } from '../reading/choices';
import { problemAt } from '../reading/reading';
import { BATCH_TOKENS, Batch, type Batches } from '../rows/batch';
import { quote } from '../settings/message-text';
import { formatBytes, formatCount } from '../settings/numbers';
import type { InputError } from '../settings/problem';

export const MAX_ROW_BYTES = 64_000_000;
const MAX_ID = 2_147_483_647;

export const NEWLINE = 10;
export const RETURN = 13;
export const SPACE = 32;
const ZERO = 48;
const NINE = 57;

/** Adds the rows in a file's bytes to a batch, piece by piece. */
export interface RowParser {
  /** Reads every whole row, and returns how many bytes that took. The rest comes again with what follows it. */
  parse(bytes: Uint8Array, isLast: boolean, batch: Batch): number;
  /** The number of the line that the parser has reached. */
  readonly line: number;
}

export function lineError(line: number, cause: string, fix: string, choice?: Choice): InputError {
  return problemAt('Line', line, cause, fix, choice);
}

/** NumPy and PyTorch print `...` for the middle of a long array, and CSV writers store what they print. */
export function elisionError(line: number): InputError {
  const fix =
    'They are not in the file. Write it again as JSONL, Parquet or .npy, or turn each array into a list first.';
  return lineError(line, 'NumPy left tokens out when the file was written, and put "..." in their place', fix);
}

export function checkedId(value: unknown, line: number, noun: 'Line' | 'Row' = 'Line'): number {
  if (typeof value === 'number' && Number.isInteger(value) && Math.abs(value) <= MAX_ID) return value;
  throw problemAt(noun, line, `${quote(value)} is not a token ID`, `Use whole numbers up to ${formatCount(MAX_ID)}.`);
}

export async function* parseRows(chunks: AsyncIterable<Uint8Array>, parser: RowParser): Batches {
  const batch = new Batch(2 * BATCH_TOKENS);
  let pending: Uint8Array = new Uint8Array(0);
  let buffer = pending;
  let stuckAt = 0;
  for await (const chunk of chunks) {
    const length = pending.length + chunk.length;
    if (length > buffer.length) buffer = new Uint8Array(2 * length);
    if (pending.buffer !== buffer.buffer || pending.byteOffset > 0) buffer.set(pending);
    buffer.set(chunk, pending.length);
    pending = buffer.subarray(0, length);
    // A long row is tried again only when there is twice as much of it, which keeps the work linear.
    if (pending.length < 2 * stuckAt && pending.length <= MAX_ROW_BYTES) continue;
    pending = pending.subarray(parser.parse(pending, false, batch));
    stuckAt = pending.length;
    if (stuckAt > MAX_ROW_BYTES) {
      throw lineError(
        parser.line,
        `this row is longer than ${formatBytes(MAX_ROW_BYTES)}`,
        'Put each sequence on its own line.',
      );
    }
    if (batch.rows === 0) continue;
    yield batch;
    batch.clear(batch.firstRow + batch.rows);
  }
  parser.parse(pending, true, batch);
  if (batch.rows > 0) yield batch;
}

/**
 * The quick path for nearly every row: plain digits with one kind of separator, and at most a space after it. It reads
 * from `start` and returns the place of the first byte that is neither, or -1 if that byte comes where a number should.
 * The numbers are left after the batch's last row, and their count in `read.count`, for the caller to accept.
 */
export function readPlainIds(
  bytes: Uint8Array,
  start: number,
  separator: number,
  batch: Batch,
  read: { count: number },
): number {
  const first = batch.reserve(((bytes.length - start) >> 1) + 1);
  const { tokens } = batch;
  // The length of the previous row predicts whether this one is long enough for the kernel.
  const quick = read.count >= LEAST_IDS ? readIds(bytes, start, separator) : undefined;
  if (quick) {
    tokens.set(quick.ids, first);
    read.count = quick.ids.length;
    return quick.end;
  }
  const end = bytes.length;
  let written = first;
  for (let place = start; ; ) {
    const numberStart = place;
    let value = 0;
    let byte = 0;
    for (; place < end; place++) {
      byte = bytes[place];
      if (byte < ZERO || byte > NINE) break;
      value = (value * 10 + byte - ZERO) | 0;
    }
    if (place === numberStart || place - numberStart > 9) return -1;
    tokens[written++] = value;
    if (place === end || byte !== separator) {
      read.count = written - first;
      return place;
    }
    if (++place < end && bytes[place] === SPACE) place++;
  }
}
