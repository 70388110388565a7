/** A user's file as a source of bytes that can be streamed or sliced, wherever it is stored. */
import { sumOf } from '../arithmetic/sum';
import { formatBytes } from '../settings/numbers';
import { InputError } from '../settings/problem';

const CHUNK_BYTES = 1024 * 1024;
/** The most that is kept in memory of a compressed file whose format cannot be read in order. */
const MAX_BUFFERED_BYTES = 1_000_000_000;

/** A file that can be streamed, more than once. */
export interface Source {
  readonly name: string;
  /** The size in bytes, which for a gzip file is only an estimate. */
  readonly size: number;
  stream(): AsyncIterable<Uint8Array>;
  /** Reads a part of the file. It is absent if the bytes come only in order. */
  slice?(start: number, end: number): Promise<Uint8Array>;
}

export type SeekableSource = Required<Source>;

export function seekableSource(name: string, size: number, read: SeekableSource['slice']): SeekableSource {
  const slice = (start: number, end: number): Promise<Uint8Array> => read(Math.min(start, size), Math.min(end, size));
  return {
    name,
    size,
    slice,
    async *stream() {
      let ahead: Promise<Uint8Array> | undefined;
      for (let start = 0; start < size; start += CHUNK_BYTES) {
        const chunk = await (ahead ?? slice(start, start + CHUNK_BYTES));
        // From the second chunk on, the next is read while one is worked on. Many readers want only the first.
        if (start > 0) ahead = slice(start + CHUNK_BYTES, start + 2 * CHUNK_BYTES);
        ahead?.catch(() => undefined);
        yield chunk;
      }
    },
  };
}

export function sourceOfBytes(name: string, bytes: Uint8Array): SeekableSource {
  return seekableSource(name, bytes.length, async (start, end) => bytes.subarray(start, end));
}

export function concatenate(chunks: readonly Uint8Array[]): Uint8Array {
  const filled = chunks.filter(({ length }) => length > 0);
  if (filled.length === 1) return filled[0];
  const joined = new Uint8Array(sumOf(filled, ({ length }) => length));
  let place = 0;
  for (const chunk of filled) {
    joined.set(chunk, place);
    place += chunk.length;
  }
  return joined;
}

/** The first `length` bytes of a stream, or all of a shorter one. */
export async function headOf(stream: AsyncIterable<Uint8Array>, length: number): Promise<Uint8Array> {
  const chunks: Uint8Array[] = [];
  let bytes = 0;
  for await (const chunk of stream) {
    chunks.push(chunk);
    bytes += chunk.length;
    if (bytes >= length) break;
  }
  return concatenate(chunks).subarray(0, length);
}

/** The bytes of a whole file. `checkSize` is called with their number as it grows. */
export async function bytesOf(source: Source, checkSize?: (bytes: number) => void): Promise<Uint8Array> {
  const chunks: Uint8Array[] = [];
  let bytes = 0;
  for await (const chunk of source.stream()) {
    chunks.push(chunk);
    bytes += chunk.length;
    checkSize?.(bytes);
  }
  return concatenate(chunks);
}

/** The stream without its first `bytes` bytes. */
export async function* withoutFirstBytes(stream: AsyncIterable<Uint8Array>, bytes: number): AsyncIterable<Uint8Array> {
  let left = bytes;
  for await (const chunk of stream) {
    if (left < chunk.length) yield chunk.subarray(left);
    left = Math.max(0, left - chunk.length);
  }
}

/** A source that can be sliced. The file is loaded into memory if there is no other way. */
export async function seekable(source: Source): Promise<SeekableSource> {
  if (source.slice) return { ...source, slice: source.slice };
  const bytes = source.size > MAX_BUFFERED_BYTES ? undefined : await headOf(source.stream(), MAX_BUFFERED_BYTES + 1);
  if (bytes && bytes.length <= MAX_BUFFERED_BYTES) return sourceOfBytes(source.name, bytes);
  throw new InputError({
    cause: `This format is not read in order, so when compressed it may unpack to at most ${formatBytes(MAX_BUFFERED_BYTES)}.`,
    fix: 'Unpack it first.',
  });
}

/** Iterates over a stream's chunks, which Safari cannot do by itself. */
export async function* chunksOf(stream: ReadableStream<Uint8Array>): AsyncIterable<Uint8Array> {
  const reader = stream.getReader();
  try {
    for (let next = await reader.read(); !next.done; next = await reader.read()) yield next.value;
  } finally {
    await reader.cancel().catch(() => undefined);
  }
}
