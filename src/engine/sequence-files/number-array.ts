/**
 * Reads rows or a flat stream of tokens from an array of raw numbers, as NumPy, PyTorch, nanoGPT and litData store it.
 */
import { problemAt, type Reading, skip } from '../reading/reading';
import { concatenate, type Source, seekable, withoutFirstBytes } from '../reading/source';
import { BATCH_TOKENS, Batch, type Batches } from '../rows/batch';
import { formatCount } from '../settings/numbers';
import { InputError } from '../settings/problem';
import { MAX_ROW_BYTES } from './row-parser';
import { SKIPPED_TRAILING_CELLS } from './row-roles';

/** An array that is stored column by column is transposed in blocks of this many bytes. */
const BLOCK_BYTES = 32_000_000;

type ReadValue = (view: DataView, offset: number, littleEndian: boolean) => number;

/**
 * Decodes a 16-bit float, which holds whole numbers exactly only up to 2,048. A larger value may be a token ID that was
 * rounded when it was saved, so it is returned as infinity, which the callers refuse.
 */
function float16(bits: number): number {
  const [exponent, fraction] = [(bits >> 10) & 31, bits & 1023];
  if (exponent === 31 && fraction > 0) return Number.NaN;
  const size = exponent === 0 ? fraction / (1 << 24) : ((1024 + fraction) * (1 << Math.min(exponent, 30))) / (1 << 25);
  return (size > 2048 ? Infinity : size) * (bits >> 15 ? -1 : 1);
}

export const NUMBER_TYPES = {
  bool: { bytes: 1, read: (view, offset) => view.getUint8(offset) },
  int8: { bytes: 1, read: (view, offset) => view.getInt8(offset) },
  uint8: { bytes: 1, read: (view, offset) => view.getUint8(offset) },
  int16: { bytes: 2, read: (view, offset, little) => view.getInt16(offset, little) },
  uint16: { bytes: 2, read: (view, offset, little) => view.getUint16(offset, little) },
  int32: { bytes: 4, read: (view, offset, little) => view.getInt32(offset, little) },
  uint32: { bytes: 4, read: (view, offset, little) => view.getUint32(offset, little) },
  int64: { bytes: 8, read: (view, offset, little) => Number(view.getBigInt64(offset, little)) },
  uint64: { bytes: 8, read: (view, offset, little) => Number(view.getBigUint64(offset, little)) },
  float16: { bytes: 2, read: (view, offset, little) => float16(view.getUint16(offset, little)) },
  float32: { bytes: 4, read: (view, offset, little) => view.getFloat32(offset, little) },
  float64: { bytes: 8, read: (view, offset, little) => view.getFloat64(offset, little) },
} satisfies Record<string, { bytes: number; read: ReadValue }>;

export type NumberType = keyof typeof NUMBER_TYPES;
export const isNumberType = (name: string): name is NumberType => Object.hasOwn(NUMBER_TYPES, name);

export interface NumberArray {
  readonly source: Source;
  readonly type: NumberType;
  readonly littleEndian: boolean;
  /** The offset in bytes of the first value. */
  readonly start: number;
  /**
   * The size of each dimension: `[rows, columns]`, or `[length]` for a flat stream of tokens. The length is undefined
   * for a file with no header, such as a `.bin`.
   */
  readonly shape: readonly (number | undefined)[];
  /**
   * For each dimension, the distance in values from one entry to the next. Without strides, the values follow each
   * other row by row, and must fill the rest of the file.
   */
  readonly strides?: readonly number[];
}

export const viewOf = (bytes: Uint8Array): DataView => new DataView(bytes.buffer, bytes.byteOffset, bytes.length);

export function sizeError(): InputError {
  return new InputError({ cause: "The file's size does not fit its header.", fix: 'Copy or save it again.' });
}

/** Streams the array's bytes in the order of the file. Each piece but the last holds a multiple of `unit` values. */
async function* pieces({ source, start, type }: NumberArray, unit: number): AsyncIterable<Uint8Array> {
  const unitBytes = unit * NUMBER_TYPES[type].bytes;
  let pending: Uint8Array[] = [];
  let length = 0;
  for await (const chunk of withoutFirstBytes(source.stream(), start)) {
    pending.push(chunk);
    length += chunk.length;
    if (length < unitBytes) continue;
    const bytes = concatenate(pending);
    length %= unitBytes;
    pending = [bytes.subarray(bytes.length - length)];
    yield bytes.subarray(0, bytes.length - length);
  }
  if (length > 0) yield concatenate(pending);
}

/** Some consecutive rows of an array, in memory. */
interface Block {
  readonly view: DataView;
  readonly rows: number;
  /** The distance in bytes from one row to the next. `columnStep` is the same for columns. */
  readonly rowStep: number;
  readonly columnStep: number;
}

/**
 * Reads an array in blocks of whole rows. One that is stored row by row is streamed. For one that is stored column by
 * column, each block takes a slice of every column.
 */
async function* blocksOf(array: NumberArray, rows: number, columns: number): AsyncIterable<Block> {
  const { bytes } = NUMBER_TYPES[array.type];
  const [rowStride, columnStride] = array.strides ?? [columns, 1];
  let left = rows;
  if (rowStride >= columns * columnStride && rowStride > 0) {
    for await (const piece of pieces(array, rowStride)) {
      const available = Math.floor((piece.length / bytes - (columns - 1) * columnStride - 1) / rowStride) + 1;
      if (!array.strides && (available > left || piece.length % (rowStride * bytes) > 0)) throw sizeError();
      const count = Math.min(available, left);
      left -= count;
      yield { view: viewOf(piece), rows: count, rowStep: rowStride * bytes, columnStep: columnStride * bytes };
      if (array.strides && left === 0) return;
    }
    if (left > 0) throw sizeError();
    return;
  }
  const source = await seekable(array.source);
  const blockRows = Math.ceil(BLOCK_BYTES / (columns * Math.max(1, rowStride) * bytes));
  for (let first = 0; first < rows; first += blockRows) {
    const count = Math.min(blockRows, rows - first);
    const columnStep = ((count - 1) * rowStride + 1) * bytes;
    const block = new Uint8Array(columns * columnStep);
    for (let column = 0; column < columns; column++) {
      const start = array.start + (column * columnStride + first * rowStride) * bytes;
      const values = await source.slice(start, start + columnStep);
      if (values.length < columnStep) throw sizeError();
      block.set(values, column * columnStep);
    }
    yield { view: viewOf(block), rows: count, rowStep: rowStride * bytes, columnStep };
  }
}

/** The rows of an array with two dimensions. A row may end in NaN, which is how data frames fill short ones. */
export async function* arrayRows(array: NumberArray, reading: Reading): Batches {
  const [rows = 0, columns = 0] = array.shape;
  const { bytes, read } = NUMBER_TYPES[array.type];
  if (rows === 0) return;
  if (columns === 0 || columns * bytes > MAX_ROW_BYTES || (array.strides?.[0] ?? 0) * bytes > MAX_ROW_BYTES)
    throw new InputError({
      cause: `The rows have ${formatCount(columns)} tokens.`,
      fix: 'Give one sequence in each row.',
    });
  const batch = new Batch(2 * BATCH_TOKENS);
  for await (const { view, rows: count, rowStep, columnStep } of blocksOf(array, rows, columns)) {
    for (let row = 0; row < count; row++) {
      const start = batch.reserve(columns);
      let length = columns;
      while (length > 0 && Number.isNaN(read(view, row * rowStep + (length - 1) * columnStep, array.littleEndian)))
        length--;
      for (let column = 0; column < length; column++) {
        const value = read(view, row * rowStep + column * columnStep, array.littleEndian);
        if ((value | 0) !== value) {
          const cause = `in column ${column + 1}, ${value} is not a token ID`;
          throw problemAt('Row', batch.firstRow + batch.rows + 1, cause, 'Save an array of integers.');
        }
        batch.tokens[start + column] = value;
      }
      batch.endRow(length);
      skip(reading, SKIPPED_TRAILING_CELLS, undefined, columns - length);
      if (batch.tokenCount + batch.rows < BATCH_TOKENS) continue;
      yield batch;
      batch.clear(batch.firstRow + batch.rows);
    }
  }
  if (batch.rows > 0) yield batch;
}

/** The values of an array with one dimension. */
export async function* flatValues(array: NumberArray): AsyncIterable<Int32Array> {
  const { bytes, read } = NUMBER_TYPES[array.type];
  const [length] = array.shape;
  const [stride] = array.strides ?? [1];
  let done = 0;
  for await (const piece of pieces(array, Math.max(1, stride))) {
    if (piece.length % bytes > 0 || stride === 0) {
      const cause = `The file's size is not a whole number of ${array.type} values.`;
      throw length === undefined
        ? new InputError({ cause, fix: 'Copy it again, or give its type with --dtype.' })
        : sizeError();
    }
    const view = viewOf(piece);
    const available = Math.ceil(piece.length / bytes / stride);
    const values = new Int32Array(array.strides ? Math.min(available, (length ?? Infinity) - done) : available);
    for (let place = 0; place < values.length; place++) {
      const value = read(view, place * stride * bytes, array.littleEndian);
      if ((value | 0) !== value)
        throw new InputError({
          cause: `Value ${formatCount(done + place + 1)}: ${value} is not a token ID.`,
          fix: 'Save integers.',
        });
      values[place] = value;
    }
    done += values.length;
    yield values;
  }
  if (done !== (length ?? done)) throw sizeError();
}
