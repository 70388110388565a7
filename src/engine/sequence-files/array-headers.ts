/**
 * Finds where the numbers are, and their type, in a `.npy` file, a bare `.bin`, a shard of llm.c or a chunk of litData.
 */
import { type Choices, OpenChoice } from '../reading/choices';
import { byteText } from '../reading/decode';
import type { Reading } from '../reading/reading';
import { headOf, type Source } from '../reading/source';
import { InputError } from '../settings/problem';
import { isNumberType, type NumberArray, sizeError, viewOf } from './number-array';

const HEAD_BYTES = 65_536;
const NPY_PREFIX_BYTES = 12;
const KINDS: Readonly<Record<string, string>> = { i: 'int', u: 'uint', f: 'float' };
/** Even a vocabulary of two million leaves the upper half of a 32-bit ID below this. */
const UPPER_HALF = 32;

/**
 * The type of the tokens for each magic number of llm.c. A shard starts with 256 numbers of 32 bits, of which the first
 * three are the magic number, a version, and the number of tokens.
 */
const LLMC_TYPES: Readonly<Record<number, 'uint16' | 'uint32' | undefined>> = {
  20240520: 'uint16',
  20240801: 'uint32',
};
const LLMC_HEADER_BYTES = 1024;

export async function npyArray(source: Source, reading: Reading): Promise<NumberArray> {
  const head = await headOf(source.stream(), HEAD_BYTES);
  if (head.length < NPY_PREFIX_BYTES) throw sizeError();
  const start = head[6] === 1 ? 10 + viewOf(head).getUint16(8, true) : 12 + viewOf(head).getUint32(8, true);
  const header = byteText(head.subarray(0, start));
  const [, order, kind, bytes] = /'descr':\s*'([<>|=])([iufb])(\d)'/.exec(header) ?? [];
  const type = kind === 'b' ? 'bool' : `${KINDS[kind]}${8 * Number(bytes)}`;
  const sizes = /'shape':\s*\(([\d, ]*)\)/.exec(header)?.[1];
  const fix = 'Save a 2-D array of integers with numpy.save, one sequence in each row.';
  if (start > head.length || sizes === undefined) throw new InputError({ cause: 'The .npy header is damaged.', fix });
  if (!isNumberType(type)) {
    const cause = 'The array does not hold numbers. An array of objects is a pickle, and is never read.';
    throw new InputError({ cause, fix });
  }
  const shape = (sizes.match(/\d+/g) ?? []).map(Number);
  const isFortran = /'fortran_order':\s*True/.test(header) && shape.length === 2;
  reading.format.push(`a NumPy array of ${type}${isFortran ? ' in Fortran order' : ''}`);
  return { source, type, littleEndian: order !== '>', start, shape, strides: isFortran ? [1, shape[0]] : undefined };
}

/**
 * Whether a bare file seems to hold numbers of more than 16 bits. The file does not say, but in wider numbers every
 * second 16-bit half is nearly 0.
 */
function looksWide(head: Uint8Array): boolean {
  const view = viewOf(head);
  const halves = Array.from({ length: head.length >> 1 }, (_, place) => view.getUint16(2 * place, true));
  const [lower, upper] = [0, 1].map((parity) => halves.filter((_, place) => place % 2 === parity));
  const most = (values: readonly number[]): number => Math.max(0, ...values);
  return halves.length >= 8 && most(upper) < UPPER_HALF && most(lower) > UPPER_HALF * most(upper);
}

/** A chunk of litData starts with its number of items, and then the byte at which each starts and the last ends. */
function itemOffsets(head: Uint8Array, { size, slice }: Source): number[] | undefined {
  if (head.length < 12) return undefined;
  const view = viewOf(head);
  const items = view.getUint32(0, true);
  const headerBytes = 4 * (items + 2);
  if (items === 0 || headerBytes > head.length || view.getUint32(4, true) !== headerBytes) return undefined;
  const offsets = Array.from({ length: items + 1 }, (_, item) => view.getUint32(4 * (item + 1), true));
  // The size of a source that can only be streamed, such as a gzip, is an estimate.
  const fits = slice
    ? offsets[items] === size
    : offsets.every((offset, item) => item === 0 || offset >= offsets[item - 1]);
  return fits ? offsets : undefined;
}

export const isChunkName = (path: string): boolean => /(^|\/)chunk-\d+-\d+\.bin$/.test(path);

export interface BareArray extends NumberArray {
  /** The size in bytes of each item, if the file is a chunk of litData. */
  readonly itemBytes?: readonly number[];
}

/** The array of a file that starts with llm.c's header, whatever its name is. */
export async function llmcArray(source: Source, choices: Choices, reading: Reading): Promise<NumberArray | undefined> {
  const head = await headOf(source.stream(), LLMC_HEADER_BYTES);
  const type = head.length < LLMC_HEADER_BYTES ? undefined : LLMC_TYPES[viewOf(head).getInt32(0, true)];
  if (!type) return undefined;
  reading.format.push(`an llm.c shard of ${type}`);
  if ((choices.dtype ?? type) !== type)
    reading.warnings.set(`The file's header says ${type}, so ${choices.dtype} was not used.`, undefined);
  return { source, type, littleEndian: true, start: LLMC_HEADER_BYTES, shape: [viewOf(head).getUint32(8, true)] };
}

export async function bareArray(source: Source, choices: Choices, reading: Reading): Promise<BareArray> {
  const first = await headOf(source.stream(), HEAD_BYTES);
  const headerBytes = first.length < 8 ? 0 : viewOf(first).getUint32(4, true);
  const isChunk =
    first.length >= 8 && headerBytes === 4 * (viewOf(first).getUint32(0, true) + 2) && headerBytes <= source.size;
  const head = isChunk ? await headOf(source.stream(), headerBytes + HEAD_BYTES) : first;
  const offsets = isChunk ? itemOffsets(head, source) : undefined;
  if (!offsets && isChunkName(source.name)) throw sizeError();
  const start = offsets?.[0] ?? 0;
  reading.found.dtype = choices.dtype;
  if (choices.dtype === undefined && looksWide(head.subarray(start))) {
    const cause = 'Every second 16-bit number is nearly 0, so the IDs could have 16, 32 or 64 bits.';
    throw new OpenChoice('dtype', { cause, fix: 'Add --dtype uint16, uint32 or int64.' });
  }
  const type = choices.dtype ?? 'uint16';
  reading.found.dtype = type;
  reading.format.push(offsets ? `a litData chunk of ${type}` : `bare ${type} tokens`);
  const itemBytes = offsets?.slice(1).map((end, item) => end - offsets[item]);
  return { source, type, littleEndian: true, start, shape: [undefined], itemBytes };
}
