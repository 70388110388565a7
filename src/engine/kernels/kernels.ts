/**
 * The few loops that nearly all tokens pass through, in WebAssembly. Each gives what a plain loop at its caller gives.
 * It returns false or undefined where it cannot run or would not pay, and the caller then takes that loop.
 */
import { instanceFor, nextAddress, SCRATCH } from './instance';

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
  const instance = rows >= LANES && size <= MAX_BOUND ? instanceFor(4 * padded * (3 + width)) : undefined;
  if (!instance) return false;
  const states = instance.integersAt(SCRATCH, 3 * padded);
  for (let row = 0; row < rows; row++) {
    const state = stateOf(row);
    for (let word = 0; word < 3; word++) states[word * padded + row] = state[word];
  }
  const out = nextAddress(SCRATCH, states.byteLength);
  instance.loops.drawRows(SCRATCH, padded, 4 * width, size, out);
  values.set(instance.integersAt(out, rows * width));
  return true;
}

/** A Feistel network over a grid that covers [0, size), as `Permutation` describes it. */
export interface Network {
  readonly keys: Int32Array;
  readonly columns: number;
  readonly rows: number;
  readonly size: number;
}

/** Fills `values` with the permutation's results for the indexes from `first` on, or else for those in `values`. */
export function feistel(values: Float64Array, { keys, columns, rows, size }: Network, first?: number): boolean {
  const instance =
    values.length >= LEAST_IDS && rows * columns <= MAX_GRID
      ? instanceFor(keys.byteLength + values.byteLength)
      : undefined;
  if (!instance) return false;
  const out = instance.put(SCRATCH, keys);
  const floats = instance.floatsAt(out, values.length);
  if (first === undefined) floats.set(values);
  instance.loops.feistel(SCRATCH, keys.byteLength, columns, rows, size, first ?? -1, out, out + values.byteLength);
  values.set(floats);
  return true;
}

/** A table of short texts by ID. They lie `stride` floats apart, and none is longer than that. */
export interface Texts {
  readonly text: Float64Array;
  readonly lengths: Uint8Array;
  readonly stride: number;
}

/** Writes the texts of some IDs from `start` on, and returns the position after them. */
export function joinTexts(bytes: Uint8Array, start: number, texts: Texts, ids: Int32Array): number | undefined {
  if (ids.length < LEAST_IDS) return undefined;
  const { text, lengths, stride } = texts;
  const instance = instanceFor((4 + 8 * stride) * ids.length, text.byteLength + lengths.length);
  if (!instance) return undefined;
  instance.keepResident(text, lengths);
  const out = instance.put(SCRATCH, ids);
  const length = instance.loops.joinTexts(
    0,
    8 * stride,
    nextAddress(0, text.byteLength),
    SCRATCH,
    SCRATCH + ids.byteLength,
    out,
  );
  bytes.set(instance.bytes.subarray(out, out + length), start);
  return start + length;
}

/** Writes, for each position, the masked hash of the three tokens from there on. The last two keys are meaningless. */
export function gramKeys(keys: Int32Array, tokens: Int32Array, mask: number): boolean {
  const instance = instanceFor(2 * tokens.byteLength);
  if (!instance) return false;
  const out = instance.put(SCRATCH, tokens);
  instance.loops.gramKeys(SCRATCH, tokens.byteLength, mask, out);
  keys.set(instance.integersAt(out, tokens.length));
  return true;
}

/**
 * Parses numbers that have a separator and at most a space between them. It returns them with the position after the
 * last, and they stay valid until the next call.
 */
export function readIds(
  bytes: Uint8Array,
  start: number,
  separator: number,
): { ids: Int32Array; end: number } | undefined {
  const instance = instanceFor(2 * bytes.length, bytes.length);
  if (!instance) return undefined;
  instance.keepResident(bytes);
  const end = instance.loops.readIds(start, separator, SCRATCH);
  return end < 0 ? undefined : { ids: instance.integersAt(SCRATCH + 4, instance.integers[SCRATCH / 4]), end };
}
