import { configure, ZipWriter } from '@zip.js/zip.js/lib/zip-core.js';
import { concatenate } from '../reading/source';
import type { Append, Unpacked } from './zip-container';
import { streamOfChunks, ZIP_OPTIONS } from './zip-stream';

// Each chunk passes through several streams, which at the default size cost more than its bytes do.
configure({ chunkSize: 2 * 1024 * 1024 });

/** Level 6 takes over twice as long, and saves under a third of the size. */
const LEVEL = 1;
const NAME = 'file';
/** With the name and its Zip64 field. */
const HEADER_BYTES = 30 + NAME.length + 20;
const DESCRIPTOR_BYTES = 24;

/**
 * A browser's own deflate has no choice of level, and zip.js offers its deflate only by way of a zip. So this is a zip's
 * one entry, less the records before and after it.
 */
export async function deflate(
  chunks: Iterable<Uint8Array> | AsyncIterable<Uint8Array>,
  append: Append,
): Promise<Unpacked> {
  let header = HEADER_BYTES;
  let held: Uint8Array = new Uint8Array(0);
  const output = new WritableStream<Uint8Array>({
    async write(bytes) {
      const all = concatenate([held, bytes.subarray(header)]);
      header = Math.max(0, header - bytes.length);
      held = all.slice(-DESCRIPTOR_BYTES);
      await append(all.subarray(0, all.length - held.length));
    },
  });
  const zip = new ZipWriter(output, { ...ZIP_OPTIONS, level: LEVEL });
  const { uncompressedSize, crc32, compressionMethod } = await zip.add(NAME, streamOfChunks(chunks));
  if (crc32 === undefined || compressionMethod === 0)
    throw new Error('This browser cannot compress. Try a stored zip.');
  return { bytes: uncompressedSize, crc32 };
}
