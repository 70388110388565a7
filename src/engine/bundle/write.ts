import { MANIFEST_PATH, type Manifest, manifestBytes, manifestOf, type WrittenFile } from './manifest';
import type { BundlePlan, PlannedFile, Tally } from './plan';

/** A running SHA-256. Node and browsers each bring their fastest. */
export interface Hasher {
  update(chunk: Uint8Array): void;
  hex(): string;
}

/** Where files go. A sink must be done with each chunk before it takes the next. */
export interface Sink {
  write(path: string, chunks: Iterable<Uint8Array> | AsyncIterable<Uint8Array>): Promise<void>;
}

export interface WriteOptions {
  readonly sink: Sink;
  createHasher(): Hasher;
  /** Called with the size of each chunk. It may throw to stop the run. */
  onBytes(bytes: number): void;
}

export async function writeFile({ path, chunks }: PlannedFile, options: WriteOptions): Promise<WrittenFile> {
  const hasher = options.createHasher();
  let bytes = 0;
  const tally: Tally = {};
  async function* observed(): AsyncIterable<Uint8Array> {
    for await (const chunk of chunks(tally)) {
      hasher.update(chunk);
      bytes += chunk.length;
      options.onBytes(chunk.length);
      yield chunk;
    }
  }
  await options.sink.write(path, observed());
  return { entry: { path, bytes, sha256: hasher.hex() }, tally };
}

/** Writes every file in order, and the manifest last: a bundle that has one is whole. */
export async function writeBundle(plan: BundlePlan, options: WriteOptions): Promise<Manifest> {
  const written: WrittenFile[] = [];
  for (const file of plan.files) written.push(await writeFile(file, options));
  const manifest = manifestOf(plan, written);
  await options.sink.write(MANIFEST_PATH, [manifestBytes(manifest)]);
  return manifest;
}
