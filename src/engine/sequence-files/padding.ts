/** Removes padding from rows, and warns of rows that look padded where no mask or length says so. */
import { sumOf } from '../arithmetic/sum';
import { problemAt, type Reading, skip } from '../reading/reading';
import { Batch, type Batches } from '../rows/batch';
import { formatCount } from '../settings/numbers';
import { mismatch, RowCursor } from './cut-rows';
import { SKIPPED_PADDING, unpadded } from './row-roles';

const WATCHED_ROWS = 2000;
const WATCHED_TOKENS = 1_000_000;
const MIN_SHARE = 0.1;

/**
 * Removes the padding that `marks` describes. For each row, `marks` has either its mask or a single number, its length.
 */
export async function* withoutPadding(
  batches: Batches,
  what: 'lengths' | 'mask',
  marks: Batches,
  reading: Reading,
): Batches {
  const cursor = new RowCursor(marks);
  const kept = new Batch();
  try {
    for await (const batch of batches) {
      kept.clear(batch.firstRow);
      for (let row = 0; row < batch.rows; row++) {
        const mark = cursor.take() ?? (await cursor.load());
        const [ids, line] = [batch.tokensOf(row), batch.firstRow + row + 1];
        if (!mark) throw mismatch(what);
        if (what === 'lengths' && mark.length !== 1)
          throw problemAt('Row', line, 'the lengths file has not one number', 'Give one for each row.');
        kept.addRow(unpadded(ids, what === 'mask' ? { mask: mark } : { length: mark[0] }, 'Row', line, reading));
      }
      yield kept;
    }
    if (cursor.take() ?? (await cursor.load())) throw mismatch(what);
  } finally {
    await cursor.close();
  }
}

export async function* withoutPadToken(batches: Batches, padToken: number, reading: Reading): Batches {
  const kept = new Batch();
  for await (const batch of batches) {
    kept.clear(batch.firstRow);
    for (let row = 0; row < batch.rows; row++) {
      const ids = batch.tokensOf(row);
      kept.addRow(ids.subarray(0, ids.findLastIndex((id) => id !== padToken) + 1));
    }
    skip(reading, SKIPPED_PADDING, undefined, batch.tokenCount - kept.tokenCount);
    yield kept;
  }
}

/**
 * The token that looks like padding, if any: many rows end in a run of it, the runs differ in length, and they are far
 * more common than chance would make them.
 */
function likelyPadTokenIn(rows: readonly Int32Array[]): { token: number; count: number } | undefined {
  const runs = new Map<number, number[]>();
  for (const ids of rows) {
    const token = ids[ids.length - 1];
    if (!runs.has(token)) runs.set(token, []);
    runs.get(token)?.push(ids.length - 1 - ids.findLastIndex((id) => id !== token));
  }
  const long = (lengths: readonly number[]): number => lengths.filter((length) => length > 1).length;
  const [token, lengths] = [...runs].reduce((best, entry) => (long(entry[1]) > long(best[1]) ? entry : best));
  const inRuns = sumOf(lengths);
  const everywhere = sumOf(rows, (ids) => ids.filter((id) => id === token).length);
  const frequency = (everywhere - inRuns) / Math.max(1, rows.length * rows[0].length - inRuns);
  // By chance, a run that has begun goes on for 1 / (1 - frequency) tokens.
  const isLong = inRuns / lengths.length > 1.4 / (1 - frequency);
  const varies = lengths.length < rows.length || new Set(lengths).size > 1;
  const isCommon =
    long(lengths) >= MIN_SHARE * rows.length && (frequency === 0 || lengths.length > 1.5 * frequency * rows.length + 3);
  const isOnlyOne = 2 * long(lengths) > sumOf([...runs.values()], long);
  return isLong && varies && isCommon && isOnlyOne ? { token, count: lengths.length } : undefined;
}

function warnOfPadding(rows: readonly Int32Array[], reading: Reading): void {
  if (rows.length < 2 || rows[0].length < 3 || rows.some(({ length }) => length !== rows[0].length)) return;
  const atEnd = likelyPadTokenIn(rows);
  const suspect = atEnd ?? likelyPadTokenIn(rows.map((ids) => ids.toReversed()));
  if (!suspect) return;
  reading.warnings.set(
    `Token ${suspect.token} looks like padding: ${formatCount(suspect.count)} of the first ${formatCount(rows.length)} rows ${atEnd ? 'end' : 'start'} with it. It was counted with the rest.`,
    `To leave it out, add ${atEnd ? `--pad-token ${suspect.token}, --lengths or --mask` : '--mask'}.`,
  );
}

export async function* watchingForPadding(batches: Batches, reading: Reading): Batches {
  const rows: Int32Array[] = [];
  let tokens = 0;
  for await (const batch of batches) {
    for (let row = 0; row < batch.rows && rows.length < WATCHED_ROWS && tokens < WATCHED_TOKENS; row++) {
      rows.push(batch.tokensOf(row).slice());
      tokens += batch.lengthOf(row);
    }
    yield batch;
  }
  if (!reading.columns.some(({ role }) => role === 'mask' || role === 'length')) warnOfPadding(rows, reading);
}
