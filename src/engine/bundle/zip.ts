import { ZipWriter } from '@zip.js/zip.js/lib/zip-core.js';
import type { Manifest } from './manifest';
import type { BundlePlan } from './plan';
import { type Sink, type WriteOptions, writeBundle } from './write';

/** 1 January 1980 as a zip date: the same design gives the same zip, whenever and wherever it is made. */
const FIXED_DATE = 0x0021_0000;

export interface ZipOptions extends Omit<WriteOptions, 'sink'> {
  readonly compress: boolean;
  /** Takes the next bytes of the zip. */
  append(bytes: Uint8Array): void | Promise<void>;
}

function streamOfChunks(chunks: Iterable<Uint8Array> | AsyncIterable<Uint8Array>): ReadableStream<Uint8Array> {
  const iterator = Symbol.asyncIterator in chunks ? chunks[Symbol.asyncIterator]() : chunks[Symbol.iterator]();
  return new ReadableStream({
    async pull(controller) {
      let next = await iterator.next();
      while (!next.done && next.value.length === 0) next = await iterator.next();
      // Streams queue what they are given, and generators reuse their buffers, hence the copy.
      if (next.done) controller.close();
      else controller.enqueue(next.value.slice());
    },
  });
}

/** Streams a bundle as a Zip64 archive. After a failure, what was appended lacks the directory that ends a zip. */
export async function writeZip(plan: BundlePlan, options: ZipOptions): Promise<Manifest> {
  const zip = new ZipWriter(new WritableStream<Uint8Array>({ write: (bytes) => options.append(bytes) }), {
    zip64: true,
    level: options.compress ? 1 : 0,
    rawLastModDate: FIXED_DATE,
    extendedTimestamp: false,
    useWebWorkers: false,
  });
  const sink: Sink = {
    async write(path, chunks) {
      await zip.add(path, streamOfChunks(chunks));
    },
  };
  const manifest = await writeBundle(plan, { ...options, sink });
  await zip.close();
  return manifest;
}
