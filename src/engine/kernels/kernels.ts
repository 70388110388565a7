/**
 * The few loops that nearly all tokens pass through, in WebAssembly. Each gives what a plain loop at its caller gives.
 * It returns false or undefined where it cannot run or would not pay, and the caller then takes that loop.
 */
import { after, machineFor, SCRATCH } from './machine';

/** Up to here, a bound times 32 random bits is exact in a float, as the plain loops compute it. */
const MAX_BOUND = 1 << 21;
const MAX_GRID = 1 << 30;
/** A call costs as much as about this many IDs do in a plain loop. */
export const LEAST_IDS = 32;
const LANES = 4;

/** Rows of sfc32 draws below `size`, from the three words of each row's first state. */
export function drawRows(
  values: Int32Array,
  { rows, width, size }: { rows: number; width: number; size: number },
  stateOf: (row: number) => Int32Array,
): boolean {
  const padded = LANES * Math.ceil(rows / LANES);
  const machine = rows >= LANES && size <= MAX_BOUND ? machineFor(4 * padded * (3 + width)) : undefined;
  if (!machine) return false;
  const states = machine.integersAt(SCRATCH, 3 * padded);
  for (let row = 0; row < rows; row++) {
    const state = stateOf(row);
    for (let word = 0; word < 3; word++) states[word * padded + row] = state[word];
  }
  const out = after(SCRATCH, states.byteLength);
  machine.loops.drawRows(SCRATCH, padded, 4 * width, size, out);
  values.set(machine.integersAt(out, rows * width));
  return true;
}

/** Takes the indexes from `first` on through a permutation's network, once. */
export function feistel(values: Float64Array, first: number, keys: Int32Array, columns: number, rows: number): boolean {
  const machine =
    values.length >= LEAST_IDS && rows * columns <= MAX_GRID
      ? machineFor(4 * (keys.length + values.length))
      : undefined;
  if (!machine) return false;
  const out = machine.put(SCRATCH, keys);
  machine.loops.feistel(SCRATCH, keys.byteLength, columns, rows, first, out, out + 4 * values.length);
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
  if (ids.length < LEAST_IDS) return undefined;
  const { text, lengths, stride } = texts;
  const machine = machineFor((4 + 8 * stride) * ids.length, text.byteLength + lengths.length);
  if (!machine) return undefined;
  machine.hold(text, lengths);
  const out = machine.put(SCRATCH, ids);
  const length = machine.loops.joinTexts(
    0,
    8 * stride,
    after(0, text.byteLength),
    SCRATCH,
    SCRATCH + ids.byteLength,
    out,
  );
  bytes.set(machine.bytes.subarray(out, out + length), start);
  return start + length;
}

/** For each place, the masked hash of the three tokens from there on. The last two mean nothing. */
export function gramKeys(keys: Int32Array, tokens: Int32Array, mask: number): boolean {
  const machine = machineFor(2 * tokens.byteLength);
  if (!machine) return false;
  const out = machine.put(SCRATCH, tokens);
  machine.loops.gramKeys(SCRATCH, tokens.byteLength, mask, out);
  keys.set(machine.integersAt(out, tokens.length));
  return true;
}

/** Numbers with a separator and at most a space between them, and the place after the last. Valid until the next call. */
export function readIds(
  bytes: Uint8Array,
  start: number,
  separator: number,
): { ids: Int32Array; end: number } | undefined {
  const machine = machineFor(2 * bytes.length, bytes.length);
  if (!machine) return undefined;
  machine.hold(bytes);
  const end = machine.loops.readIds(start, separator, SCRATCH);
  return end < 0 ? undefined : { ids: machine.integersAt(SCRATCH + 4, machine.integers[SCRATCH / 4]), end };
}
