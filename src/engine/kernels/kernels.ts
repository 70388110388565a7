/**
 * The few loops that nearly all tokens pass through, in WebAssembly. Each gives what a plain loop at its caller gives.
 * It returns false or undefined where it cannot run or would not pay, and the caller then takes that loop.
 */
import { after, machineHere } from './machine';

/** Up to here, a bound times 32 random bits is exact in a float, as the plain loops compute it. */
const MAX_BOUND = 1 << 21;
const MAX_GRID = 1 << 30;
/** A call costs as much as about this many IDs do in a plain loop. */
export const LEAST_IDS = 32;
const LANES = 4;
/** Memory is never given back, so a file's rare giant row is left to the plain loops. */
const MAX_READ_BYTES = 8_000_000;

/** Rows of sfc32 draws below `size`, from the three words of each row's first state. */
export function drawRows(
  values: Int32Array,
  { rows, width, size }: { rows: number; width: number; size: number },
  stateOf: (row: number) => Int32Array,
): boolean {
  const machine = rows >= LANES && size <= MAX_BOUND ? machineHere() : undefined;
  if (!machine) return false;
  const padded = LANES * Math.ceil(rows / LANES);
  const out = machine.reserve(machine.free, 12 * padded);
  machine.reserve(out, 4 * padded * width);
  const states = machine.integersAt(machine.free, 3 * padded);
  for (let row = 0; row < rows; row++) {
    const state = stateOf(row);
    for (let word = 0; word < 3; word++) states[word * padded + row] = state[word];
  }
  machine.loops.drawRows(machine.free, padded, 4 * width, size, out);
  values.set(machine.integersAt(out, rows * width));
  return true;
}

/** Takes the indexes from `first` on through a permutation's network, once. */
export function feistel(values: Float64Array, first: number, keys: Int32Array, columns: number, rows: number): boolean {
  const machine = values.length >= LEAST_IDS && rows * columns <= MAX_GRID ? machineHere() : undefined;
  if (!machine) return false;
  const out = machine.put(machine.free, keys);
  machine.reserve(out, 4 * values.length);
  machine.loops.feistel(machine.free, keys.byteLength, columns, rows, first, out, out + 4 * values.length);
  values.set(machine.integersAt(out, values.length));
  return true;
}

/** Short texts by their number, `stride` floats apart. None is longer than that. */
export interface Texts {
  readonly text: Float64Array;
  readonly lengths: Uint8Array;
  readonly stride: number;
}

/** Writes the texts of some IDs from `start` on, and returns the position after them. */
export function joinTexts(bytes: Uint8Array, start: number, texts: Texts, ids: Int32Array): number | undefined {
  const machine = ids.length >= LEAST_IDS ? machineHere() : undefined;
  if (!machine) return undefined;
  const { text, lengths, stride } = texts;
  machine.hold(text, lengths);
  const { free, loops } = machine;
  const out = machine.put(free, ids);
  machine.reserve(out, 8 * stride * ids.length);
  const length = loops.joinTexts(0, 8 * stride, after(0, text.byteLength), free, free + ids.byteLength, out);
  bytes.set(machine.bytes.subarray(out, out + length), start);
  return start + length;
}

/** For each place, the masked hash of the three tokens from there on. The last two mean nothing. */
export function gramKeys(keys: Int32Array, tokens: Int32Array, mask: number): boolean {
  const machine = tokens.byteLength <= MAX_READ_BYTES ? machineHere() : undefined;
  if (!machine) return false;
  const out = machine.put(machine.free, tokens);
  machine.reserve(out, tokens.byteLength);
  machine.loops.gramKeys(machine.free, tokens.byteLength, mask, out);
  keys.set(machine.integersAt(out, tokens.length));
  return true;
}

/** Numbers with a separator and at most a space between them, and the place after the last. Valid until the next call. */
export function readIds(
  bytes: Uint8Array,
  start: number,
  separator: number,
): { ids: Int32Array; end: number } | undefined {
  const machine = bytes.length <= MAX_READ_BYTES ? machineHere() : undefined;
  if (!machine) return undefined;
  machine.hold(bytes);
  const { free, loops } = machine;
  machine.reserve(free, 2 * (bytes.length - start));
  const end = loops.readIds(start, separator, free);
  return end < 0 ? undefined : { ids: machine.integersAt(free + 4, machine.integers[free / 4]), end };
}
