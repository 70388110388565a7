/** Makes one file ready for a zip: the work that can be spread over threads. */
import { Uint8ArrayReader, Uint8ArrayWriter, ZipReader, ZipWriter } from '@zip.js/zip.js/lib/zip-core.js';
import { createCRC32 } from 'hash-wasm';
import { ByteWriter } from '../formats/byte-writer';
import { streamOfOne, ZIP_OPTIONS } from '../formats/zip-stream';
import type { WrittenFile } from './manifest';
import type { BundlePlan, Tally } from './plan';

/** Level 6 takes over twice as long, and saves under a third of the size. */
export const COMPRESSION_LEVEL = 1;

export interface PackedFile {
  readonly written: WrittenFile;
  /** Stored or deflated. */
  readonly data: Uint8Array<ArrayBuffer>;
  readonly crc32: number;
}

/** Packs the file at a place of the plan. It is given one file at a time. */
export type Packer = (index: number) => Promise<PackedFile>;

async function stored(bytes: Uint8Array): Promise<Omit<PackedFile, 'written'>> {
  const checksum = (await createCRC32()).update(bytes).digest('hex');
  return { data: bytes.slice(), crc32: Number.parseInt(checksum, 16) };
}

/** A browser's own deflate has no choice of level, and zip.js offers its deflate only by way of a zip. */
async function deflated(bytes: Uint8Array): Promise<Omit<PackedFile, 'written'>> {
  const writer = new ZipWriter(new Uint8ArrayWriter(), { ...ZIP_OPTIONS, level: COMPRESSION_LEVEL });
  await writer.add('file', streamOfOne(bytes));
  const [entry] = await new ZipReader(new Uint8ArrayReader(await writer.close()), ZIP_OPTIONS).getEntries();
  if (entry.directory || entry.crc32 === undefined || entry.compressionMethod === 0) {
    throw new Error('This browser cannot compress. Try a stored zip.');
  }
  return { data: await entry.getData(new Uint8ArrayWriter(), { passThrough: true }), crc32: entry.crc32 };
}

/** A browser's own SHA-256 is several times quicker than any that streams, but takes only whole files. */
async function sha256Of(bytes: Uint8Array<ArrayBuffer>): Promise<string> {
  const digest = new Uint8Array(await crypto.subtle.digest('SHA-256', bytes));
  return Array.from(digest, (byte) => byte.toString(16).padStart(2, '0')).join('');
}

export function packerOf(plan: BundlePlan, compress: boolean): Packer {
  const whole = new ByteWriter();
  return async (index) => {
    const { path, chunks } = plan.files[index];
    const tally: Tally = {};
    for await (const chunk of chunks(tally)) whole.raw(chunk);
    const bytes = whole.take();
    const entry = { path, bytes: bytes.length, sha256: await sha256Of(bytes) };
    return { written: { entry, tally }, ...(await (compress ? deflated : stored)(bytes)) };
  };
}
