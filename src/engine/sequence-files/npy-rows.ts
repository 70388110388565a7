import type { Batch } from '../sequences/batch';
import { InputError } from '../settings/problem';
import { MAX_ROW_BYTES, type RowParser } from './row-parser';

export const NPY_MAGIC = '\x93NUMPY';
const PREFIX_BYTES = 12;
const MAX_HEADER_BYTES = 65_536;

type ReadValue = (view: DataView, offset: number, littleEndian: boolean) => number;

const READERS: Record<string, ReadValue> = {
  i1: (view, offset) => view.getInt8(offset),
  u1: (view, offset) => view.getUint8(offset),
  i2: (view, offset, little) => view.getInt16(offset, little),
  u2: (view, offset, little) => view.getUint16(offset, little),
  i4: (view, offset, little) => view.getInt32(offset, little),
  u4: (view, offset, little) => view.getUint32(offset, little),
  i8: (view, offset, little) => Number(view.getBigInt64(offset, little)),
  u8: (view, offset, little) => Number(view.getBigUint64(offset, little)),
  f4: (view, offset, little) => view.getFloat32(offset, little),
  f8: (view, offset, little) => view.getFloat64(offset, little),
};

interface Layout {
  readonly dataStart: number;
  readonly rows: number;
  readonly columns: number;
  readonly valueBytes: number;
  readonly littleEndian: boolean;
  readonly read: ReadValue;
}

function refusal(
  cause: string,
  fix = 'Save a 2-D array of integers with numpy.save, one sequence in each row.',
): InputError {
  return new InputError({ cause, fix });
}

function layoutOf(bytes: Uint8Array, view: DataView): Layout | undefined {
  if (bytes.length < PREFIX_BYTES) return undefined;
  const dataStart = bytes[6] === 1 ? 10 + view.getUint16(8, true) : 12 + view.getUint32(8, true);
  if (dataStart > MAX_HEADER_BYTES) throw refusal('The .npy header is damaged.');
  if (bytes.length < dataStart) return undefined;

  const header = new TextDecoder('latin1').decode(bytes.subarray(0, dataStart));
  const [, order, type = ''] = /'descr':\s*'([<>|=])([iuf]\d)'/.exec(header) ?? [];
  const [, rows, columns] = /'shape':\s*\((\d+),\s*(\d+),?\s*\)/.exec(header)?.map(Number) ?? [];
  if (!READERS[type])
    throw refusal('The array does not hold numbers. An array of objects is a pickle, and is never read.');
  if (rows === undefined)
    throw refusal('The array does not have two dimensions, so its sequences cannot be told apart.');
  if (/'fortran_order':\s*True/.test(header)) {
    throw refusal('The array is stored column by column.', 'Save numpy.ascontiguousarray(array) instead.');
  }
  const valueBytes = Number(type[1]);
  if (columns === 0 || columns * valueBytes > MAX_ROW_BYTES) throw refusal(`The rows have ${columns} tokens.`);
  return { dataStart, rows, columns, valueBytes, littleEndian: order !== '>', read: READERS[type] };
}

/** The rows of a 2-D NumPy array. */
export class NpyRows implements RowParser {
  /** Here, the number of rows read. */
  line = 0;
  private layout: Layout | undefined;

  parse(bytes: Uint8Array, isLast: boolean, batch: Batch): number {
    const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    let place = 0;
    if (!this.layout) {
      this.layout = layoutOf(bytes, view);
      place = this.layout?.dataStart ?? 0;
    }
    if (this.layout) {
      const { rows, columns, valueBytes, littleEndian, read } = this.layout;
      for (; this.line < rows && place + columns * valueBytes <= bytes.length; this.line++) {
        const start = batch.reserve(columns);
        for (let column = 0; column < columns; column++, place += valueBytes) {
          const value = read(view, place, littleEndian);
          if ((value | 0) !== value) throw refusal(`Row ${this.line}, column ${column}: ${value} is not a token ID.`);
          batch.tokens[start + column] = value;
        }
        batch.endRow(columns);
      }
    }
    if (isLast && (this.line !== this.layout?.rows || place < bytes.length)) {
      throw refusal(`The file's size does not fit its header; ${this.line} rows were read.`, 'Copy or save it again.');
    }
    return place;
  }
}
