/** Compresses a zip's entries, with the same bytes in Node and in every browser. */
import { configure, ZipWriter } from '@zip.js/zip.js/lib/zip-core.js';
import type { Checksum } from './crc32';
import type { Append } from './zip-container';
import { streamOfChunks } from './zip-stream';

// Each chunk passes through several streams, which at the default size cost more than its bytes do.
configure({ chunkSize: 2 * 1024 * 1024 });

/** Level 6 takes over twice as long, and saves under a third of the size. */
const LEVEL = 1;
/** The compressors of Node and the browsers give different bytes, so zip.js is held to its own, in WebAssembly. */
const OPTIONS = { level: LEVEL, useCompressionStream: false, useWebWorkers: false };
const STORED = 0;

/**
 * Appends the raw deflate data of some chunks. zip.js gives an entry's compressed data, and nothing else, to the stream
 * of `createTempStream`. The zip that it would build around that data is thrown away.
 */
export async function deflate(
  chunks: Iterable<Uint8Array> | AsyncIterable<Uint8Array>,
  append: Append,
): Promise<Checksum> {
  const zip = new ZipWriter(new WritableStream(), {
    ...OPTIONS,
    bufferedWrite: true,
    createTempStream: () => ({
      writable: new WritableStream<Uint8Array>({ write: (data) => append(data) }),
      readable: streamOfChunks([]),
    }),
  });
  const { uncompressedSize, crc32, compressionMethod } = await zip.add('file', streamOfChunks(chunks));
  if (crc32 === undefined || compressionMethod === STORED)
    throw new Error('This browser cannot compress. Try a stored zip.');
  return { bytes: uncompressedSize, crc32 };
}
