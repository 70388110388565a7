/** Streams planned files to a sink while hashing them, and then makes the manifests. */
import {
  innerManifestOf,
  MANIFEST_PATH,
  type Manifest,
  manifestBytes,
  manifestOf,
  type WrittenFile,
} from '../manifest';
import { addTally, type BundlePlan, type PlannedFile, type Tally } from '../plans/plan';
import type { BuildTask, BuiltFile } from './file-builder';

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

export function pieceTasks({ files }: BundlePlan, file: number, packing?: BuildTask['packing']): BuildTask[] {
  return Array.from({ length: files[file].pieces?.count ?? 0 }, (_, piece) => ({ file, piece, packing }));
}

/** The same file, from the results of its `pieceTasks` if it has any. */
export function fromPieces(file: PlannedFile, nextResult: () => Promise<BuiltFile>): PlannedFile {
  const { path, pieces } = file;
  if (!pieces) return file;
  return {
    path,
    async *chunks(tally) {
      for (let piece = 0; piece < pieces.count; piece++) {
        const built = await nextResult();
        addTally(tally, built.tally);
        yield built.data;
      }
    },
  };
}

/** The SHA-256 that a file would have. */
export async function hashOf({ chunks }: PlannedFile, createHasher: () => Hasher): Promise<string> {
  const hasher = createHasher();
  for await (const chunk of chunks({})) hasher.update(chunk);
  return hasher.hex();
}

/** Writes the manifests of any inner bundles, and returns that of the whole, which lists them too. */
export async function closeBundle(
  plan: BundlePlan,
  written: readonly WrittenFile[],
  options: WriteOptions,
): Promise<Manifest> {
  const all = [...written];
  for (const inner of plan.innerBundles ?? []) {
    const chunks = (): Uint8Array[] => [manifestBytes(innerManifestOf(inner, written))];
    all.push(await writeFile({ path: `${inner.folder}/${MANIFEST_PATH}`, chunks }, options));
  }
  return manifestOf(plan, all);
}

const MAX_DEFAULT_WORKERS = 8;
/** Starting a worker costs about as much as this many bytes do: slow ones are made in a browser, by custom code or compressed. */
const BYTES_PER_WORKER = { slow: 64_000_000, quick: 200_000_000 };

/** How many workers are worth starting for a bundle of some size. */
export function workersFor(bytes: number, cores: number, pace: keyof typeof BYTES_PER_WORKER): number {
  return Math.max(1, Math.min(cores, MAX_DEFAULT_WORKERS, Math.ceil(bytes / BYTES_PER_WORKER[pace])));
}
