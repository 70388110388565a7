import { detectEncoding } from './decode';

/** A file that can be streamed, more than once. */
export interface Source {
  readonly name: string;
  readonly size: number;
  stream(): AsyncIterable<Uint8Array>;
}

export function concatenate(first: Uint8Array, second: Uint8Array): Uint8Array {
  if (first.length === 0) return second;
  const joined = new Uint8Array(first.length + second.length);
  joined.set(first);
  joined.set(second, first.length);
  return joined;
}

/** The first bytes of a stream: at least `length` of them, unless it is shorter. */
export async function headOf(chunks: AsyncIterable<Uint8Array>, length: number): Promise<Uint8Array> {
  let head: Uint8Array = new Uint8Array(0);
  for await (const chunk of chunks) {
    head = concatenate(head, chunk);
    if (head.length >= length) break;
  }
  return head;
}

const UTF8_MARK = [0xef, 0xbb, 0xbf];

/** A text file as UTF-8 without a byte-order mark, whichever Unicode encoding it was saved in. */
export async function* utf8Chunks(source: Source): AsyncIterable<Uint8Array> {
  const head = await headOf(source.stream(), UTF8_MARK.length);
  const encoding = detectEncoding(head);
  if (encoding !== 'utf-8') {
    const decoder = new TextDecoder(encoding);
    for await (const chunk of source.stream()) yield new TextEncoder().encode(decoder.decode(chunk, { stream: true }));
    return;
  }
  let skip = UTF8_MARK.every((byte, place) => head[place] === byte) ? UTF8_MARK.length : 0;
  for await (const chunk of source.stream()) {
    yield chunk.subarray(skip);
    skip = Math.max(0, skip - chunk.length);
  }
}
