/** Tokens as raw little-endian integers, for the binary formats. */

import type { Batch, Batches } from '../../rows/batch';
import { NO_LOSS } from '../../rows/batch';
import { labelsOf, type RowLayout } from './token-split';

export const INTEGER_BYTES = { int16: 2, uint16: 2, int32: 4, uint32: 4, int64: 8 } as const;
export type IntegerType = keyof typeof INTEGER_BYTES;

/** One array of a split: its values for each batch, and the shape of a row. */
export interface TokenColumn {
  /** The end of the file's name, before its extension. */
  readonly suffix: '' | '_lengths' | '_labels';
  readonly rowShape: readonly number[];
  valuesOf(batch: Batch): Int32Array;
}

export const flatTokens = (batch: Batch): Int32Array => batch.tokens.subarray(0, batch.tokenCount);

function padded(batch: Batch, width: number, filler: number, rowOf: (row: number) => Int32Array): Int32Array {
  const values = new Int32Array(batch.rows * width).fill(filler);
  for (let row = 0; row < batch.rows; row++) values.set(rowOf(row), row * width);
  return values;
}

/** The padded tokens, and the lengths and labels where the split has them. */
export function columnsOf({ width, padToken, ragged, labelled }: RowLayout): TokenColumn[] {
  const tokens: TokenColumn = {
    suffix: '',
    rowShape: [width],
    valuesOf: (batch) =>
      batch.tokenCount === batch.rows * width
        ? flatTokens(batch)
        : padded(batch, width, padToken, (row) => batch.tokensOf(row)),
  };
  const lengths: TokenColumn = {
    suffix: '_lengths',
    rowShape: [],
    valuesOf: (batch) => new Int32Array(batch.rows).map((_, row) => batch.lengthOf(row)),
  };
  const labels: TokenColumn = {
    suffix: '_labels',
    rowShape: [width],
    valuesOf: (batch) => padded(batch, width, NO_LOSS, (row) => labelsOf(batch, row)),
  };
  return [tokens, ...(ragged ? [lengths] : []), ...(labelled ? [labels] : [])];
}

/** Typed arrays have the machine's byte order, which is little-endian wherever browsers and Node run today. */
export async function* integerChunks(
  batches: Batches,
  valuesOf: TokenColumn['valuesOf'],
  type: IntegerType,
): AsyncIterable<Uint8Array> {
  let buffer = new ArrayBuffer(0);
  for await (const batch of batches) {
    const values = valuesOf(batch);
    const bytes = values.length * INTEGER_BYTES[type];
    if (bytes > buffer.byteLength) buffer = new ArrayBuffer(bytes);
    if (type === 'int64') {
      const halves = new Int32Array(buffer);
      for (let place = 0; place < values.length; place++) {
        halves[2 * place] = values[place];
        halves[2 * place + 1] = values[place] >> 31;
      }
    } else {
      (INTEGER_BYTES[type] === 2 ? new Uint16Array(buffer) : new Int32Array(buffer)).set(values);
    }
    yield new Uint8Array(buffer, 0, bytes);
  }
}
