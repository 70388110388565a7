import { MANIFEST_PATH, type Manifest, type ManifestEntry, manifestBytes, manifestOf } from './manifest';
import type { BundlePlan, PlannedFile } from './plan';

/** A running SHA-256. Node and browsers each bring their fastest. */
export interface Hasher {
  update(chunk: Uint8Array): void;
  hex(): string;
}

/** Where files go. A sink must be done with each chunk before it takes the next. */
export interface Sink {
  write(path: string, chunks: Iterable<Uint8Array>): Promise<void>;
}

export interface WriteOptions {
  readonly sink: Sink;
  createHasher(): Hasher;
  /** Called with the size of each chunk. It may throw to stop the run. */
  onBytes(bytes: number): void;
}

export async function writeFile({ path, chunks }: PlannedFile, options: WriteOptions): Promise<ManifestEntry> {
  const hasher = options.createHasher();
  let bytes = 0;
  function* observed(): Generator<Uint8Array> {
    for (const chunk of chunks()) {
      hasher.update(chunk);
      bytes += chunk.length;
      options.onBytes(chunk.length);
      yield chunk;
    }
  }
  await options.sink.write(path, observed());
  return { path, bytes, sha256: hasher.hex() };
}

/** Writes every file in order, and the manifest last: a bundle that has one is whole. */
export async function writeBundle(plan: BundlePlan, options: WriteOptions): Promise<Manifest> {
  const entries: ManifestEntry[] = [];
  for (const file of plan.files) entries.push(await writeFile(file, options));
  const manifest = manifestOf(plan, entries);
  await options.sink.write(MANIFEST_PATH, [manifestBytes(manifest)]);
  return manifest;
}
