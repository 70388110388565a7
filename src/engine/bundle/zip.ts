/**
 * A bundle as one Zip64 archive. Packers, which may be on other threads, make, hash and compress whole files, and those
 * are added in the order of the plan. Only a file too large to hold is streamed by the thread that adds them. Which
 * files those are depends on the design alone, so the bytes do not depend on the number of packers.
 */
import { configure, ZipWriter } from '@zip.js/zip.js/lib/zip-core.js';
import { streamOfChunks, streamOfOne, ZIP_OPTIONS } from '../formats/zip-stream';
import { MANIFEST_PATH, type Manifest, manifestBytes, type WrittenFile } from './manifest';
import { COMPRESSION_LEVEL, type PackedFile, type Packer, packerOf } from './pack';
import type { BundlePlan } from './plan';
import { closeBundle, type Sink, type WriteOptions, writeFile } from './write';

// Each chunk passes through several streams and one write, which at the default size cost more than its bytes do.
configure({ chunkSize: 2 * 1024 * 1024 });

const [STORED, DEFLATED] = [0, 8];
const MAX_PACKED_BYTES = 16_000_000;
/** How many files each packer may be ahead of the zip. */
const FILES_AHEAD = 2;

export interface ZipOptions extends Omit<WriteOptions, 'sink'> {
  readonly compress: boolean;
  /** With none, this thread packs. */
  readonly packers: readonly Packer[];
  /** Takes the next bytes of the zip. */
  append(bytes: Uint8Array): void | Promise<void>;
}

async function packableIndexes({ groups }: BundlePlan): Promise<number[]> {
  const indexes: number[] = [];
  let index = 0;
  for (const { files, estimate } of groups) {
    const fits = (await estimate()).bytes <= MAX_PACKED_BYTES * files.length;
    for (const end = index + files.length; index < end; index++) if (fits) indexes.push(index);
  }
  return indexes;
}

/** Deals the files out to the packers in turn, and yields them in order. */
async function* packedInOrder(indexes: readonly number[], packers: readonly Packer[]): AsyncGenerator<PackedFile> {
  const lastTasks: Promise<unknown>[] = packers.map(() => Promise.resolve());
  const waiting: Promise<PackedFile>[] = [];
  for (const [turn, index] of indexes.entries()) {
    const packer = turn % packers.length;
    const task = lastTasks[packer].then(() => packers[packer](index));
    // A failure is thrown when its file's turn comes.
    lastTasks[packer] = task.catch(() => undefined);
    waiting.push(task);
    if (waiting.length > FILES_AHEAD * packers.length) yield* waiting.splice(0, 1);
  }
  yield* waiting;
}

/** After a failure, what was appended lacks the directory that ends a zip. */
export async function writeZip(plan: BundlePlan, options: ZipOptions): Promise<Manifest> {
  const { compress, packers } = options;
  const output = new WritableStream<Uint8Array>({ write: (bytes) => options.append(bytes) });
  const zip = new ZipWriter(output, { ...ZIP_OPTIONS, level: compress ? COMPRESSION_LEVEL : 0 });
  const sink: Sink = {
    async write(path, chunks) {
      await zip.add(path, streamOfChunks(chunks));
    },
  };
  const packable = await packableIndexes(plan);
  const isPackable = new Set(packable);
  const fromPackers = packers.length > 0 ? packedInOrder(packable, packers) : undefined;

  const packHere = packerOf(plan, compress);

  const written: WrittenFile[] = [];
  for (const [index, file] of plan.files.entries()) {
    if (!isPackable.has(index)) {
      written.push(await writeFile(file, { ...options, sink }));
      continue;
    }
    const packed: PackedFile = fromPackers ? (await fromPackers.next()).value : await packHere(index);
    await zip.add(file.path, streamOfOne(packed.data), {
      passThrough: true,
      compressionMethod: compress ? DEFLATED : STORED,
      uncompressedSize: packed.written.entry.bytes,
      crc32: packed.crc32,
    });
    options.onBytes(packed.written.entry.bytes);
    written.push(packed.written);
  }
  const manifest = await closeBundle(plan, written, { ...options, sink });
  await sink.write(MANIFEST_PATH, [manifestBytes(manifest)]);
  await zip.close();
  return manifest;
}
