/** Shuffles of a range that are evaluated at an index, in either direction, and never stored. */
import { feistel } from '../kernels/kernels';
import { hash, mix, type Stream, UNIT } from './hash';

/** A one-to-one ordering of [0, size) that can be read in both directions. */
export interface Ordering {
  at(index: number): number;
  indexOf(value: number): number;
}

/** Small halves carry few bits from round to round, so they need more rounds to reach every order evenly. */
function roundsFor(size: number): number {
  if (size <= 64) return 32;
  return size <= 4096 ? 12 : 6;
}

/** Past this many rows and columns, a table of shifts leaves the cache and is no quicker than hashing. */
const MAX_TABLE_SIDE = 131_072;

/**
 * A keyed shuffle of [0, size), evaluated at an index and never stored. Sizes up to 2^52 work.
 *
 * It is a Feistel network over a grid of rows by columns that just covers the range. The rounds take turns to
 * shift the column by a hash of the row, and the row by a hash of the column. A result in the unused end of the last
 * row goes through the network again (cycle walking), which happens about once in sqrt(size) calls.
 */
export class Permutation implements Ordering {
  readonly size: number;
  readonly columns: number;
  /** The reciprocal of `columns`, which is exact because that is a power of two. */
  private readonly perColumn: number;
  readonly rows: number;
  readonly keys: Int32Array;
  /** For each pair of rounds, the shift that each row gives and then the shift that each column gives. */
  private shifts: Int32Array | undefined;
  /** The table is made once hashing has cost as much as making it would. */
  private callsUntilTable: number;

  constructor(stream: Stream, size: number) {
    this.size = size;
    let columns = 2;
    while (columns * columns * 2 < size) columns *= 2;
    this.columns = columns;
    this.perColumn = 1 / columns;
    this.rows = Math.max(2, Math.ceil(size / columns));
    this.keys = Int32Array.from({ length: roundsFor(size) }, (_, round) => hash(stream, round));
    const side = this.rows + columns;
    this.callsUntilTable = side <= MAX_TABLE_SIDE ? side : -1;
  }

  at(index: number): number {
    return this.shifts ? this.lookUp(index, this.shifts) : this.compute(index);
  }

  /** Fills `values` with the results of `at` for the indexes from `first` on. */
  fill(values: Float64Array, first: number): void {
    if (feistel(values, this, first)) return;
    for (let place = 0; place < values.length; place++) values[place] = this.at(first + place);
  }

  /** Replaces each index with its result of `at`. */
  apply(values: Float64Array): void {
    if (feistel(values, this)) return;
    for (let place = 0; place < values.length; place++) values[place] = this.at(values[place]);
  }

  private compute(index: number): number {
    if (this.callsUntilTable > 0 && --this.callsUntilTable === 0) this.tabulate();
    const { columns, rows, keys, size } = this;
    let row = (index / columns) | 0;
    let column = (index - row * columns) | 0;
    for (;;) {
      for (let round = 0; round < keys.length; round += 2) {
        column = (column + mix(row ^ keys[round])) & (columns - 1);
        row += rowShift(column ^ keys[round + 1], rows) - rows;
        row += rows & (row >> 31);
      }
      const value = row * columns + column;
      if (value < size) return value;
    }
  }

  private tabulate(): void {
    const { columns, rows, keys } = this;
    const shifts = new Int32Array((keys.length / 2) * (rows + columns));
    for (let round = 0, entry = 0; round < keys.length; round += 2) {
      for (let row = 0; row < rows; row++) shifts[entry++] = mix(row ^ keys[round]) & (columns - 1);
      for (let column = 0; column < columns; column++)
        shifts[entry++] = rowShift(column ^ keys[round + 1], rows) - rows;
    }
    this.shifts = shifts;
  }

  private lookUp(index: number, shifts: Int32Array): number {
    const { columns, rows, size } = this;
    let column = index & (columns - 1);
    let row = ((index - column) * this.perColumn) | 0;
    for (;;) {
      for (let table = 0; table < shifts.length; table += rows + columns) {
        column = (column + shifts[table + row]) & (columns - 1);
        row += shifts[table + rows + column];
        row += rows & (row >> 31);
      }
      const value = row * columns + column;
      if (value < size) return value;
    }
  }

  indexOf(value: number): number {
    const { columns, rows, keys, size } = this;
    let row = (value / columns) | 0;
    let column = (value - row * columns) | 0;
    for (;;) {
      for (let round = keys.length - 2; round >= 0; round -= 2) {
        row -= rowShift(column ^ keys[round + 1], rows);
        row += rows & (row >> 31);
        column = (column - mix(row ^ keys[round])) & (columns - 1);
      }
      const index = row * columns + column;
      if (index < size) return index;
    }
  }
}

/**
 * A shift in [0, rows). Callers wrap the shifted row with `row += rows & (row >> 31)`, which adds `rows` to a negative
 * row without a branch: the processor would guess that branch wrong half of the time.
 */
function rowShift(input: number, rows: number): number {
  return ((mix(input) >>> 0) * UNIT * rows) | 0;
}
