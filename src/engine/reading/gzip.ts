/** Unpacking gzip, including files of several members such as `cat`, bgzip and pigz write. */

import { messageOf } from '../settings/message-text';
import { InputError } from '../settings/problem';
import { chunksOf, type Source, withoutFirstBytes } from './source';

/**
 * The size of the pieces that are fed to the decompressor. It is small because deflate expands by up to 1,032 times,
 * and a whole piece is unpacked at once.
 */
const PIECE_BYTES = 32_768;

async function* piecesOf(packed: Source): AsyncIterable<Uint8Array<ArrayBuffer>> {
  for await (const chunk of packed.stream()) {
    for (let start = 0; start < chunk.length; start += PIECE_BYTES)
      yield new Uint8Array(chunk.subarray(start, start + PIECE_BYTES));
  }
}

/** The platform's own decompressor is the quickest, but in browsers and newer Node it fails after the first member. */
function firstMember(packed: Source): AsyncIterable<Uint8Array> {
  const { readable, writable } = new DecompressionStream('gzip');
  const writer = writable.getWriter();
  async function feed(): Promise<void> {
    for await (const piece of piecesOf(packed)) await writer.write(piece);
    await writer.close();
  }
  feed().catch((error: unknown) => writer.abort(error).catch(() => undefined));
  return chunksOf(readable);
}

/** Unpacks every member in turn, and checks each against its checksum. Zeros that pad the file's end are skipped. */
export async function* everyMember(packed: Source): AsyncIterable<Uint8Array> {
  const { Inflate } = await import('pako');
  const unpacked: Uint8Array[] = [];
  let inflate: InstanceType<typeof Inflate> | undefined;
  for await (const piece of piecesOf(packed)) {
    // The library goes on to a member that starts inside a piece, and ends at one that starts with the next piece.
    if (!inflate || inflate.ended) {
      if (piece.every((byte) => byte === 0)) continue;
      inflate = new Inflate();
      inflate.onData = (chunk) => unpacked.push(chunk);
    }
    if (!inflate.push(piece)) throw new Error(inflate.msg);
    yield* unpacked.splice(0);
  }
  if (!inflate?.ended) throw new Error('unexpected end of file');
}

export async function* gunzip(packed: Source): AsyncIterable<Uint8Array> {
  let bytes = 0;
  try {
    for await (const chunk of firstMember(packed)) {
      bytes += chunk.length;
      yield chunk;
    }
    return;
  } catch {
    // The file has more members or is damaged, and the second pass tells which.
  }
  try {
    yield* withoutFirstBytes(everyMember(packed), bytes);
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw new InputError({
      cause: `The gzip file is damaged or cut short (${messageOf(error)}).`,
      fix: 'Copy or download it again.',
    });
  }
}
