import { ZipWriter } from '@zip.js/zip.js/lib/zip-core.js';
import { streamOfChunks, ZIP_OPTIONS } from '../formats/zip-stream';
import type { Manifest } from './manifest';
import type { BundlePlan } from './plan';
import { type Sink, type WriteOptions, writeBundle } from './write';

export interface ZipOptions extends Omit<WriteOptions, 'sink'> {
  readonly compress: boolean;
  /** Takes the next bytes of the zip. */
  append(bytes: Uint8Array): void | Promise<void>;
}

/** Streams a bundle as a Zip64 archive. After a failure, what was appended lacks the directory that ends a zip. */
export async function writeZip(plan: BundlePlan, options: ZipOptions): Promise<Manifest> {
  const zip = new ZipWriter(new WritableStream<Uint8Array>({ write: (bytes) => options.append(bytes) }), {
    ...ZIP_OPTIONS,
    level: options.compress ? 1 : 0,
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
