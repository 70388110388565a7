/**
 * Writes a bundle as one zip. The thread pool makes, hashes and compresses whole files, and those are added in the order of
 * the plan. A file too large to hold is hashed and compressed by this thread, from the thread pool's pieces if it has any.
 * Which files those are depends on the design alone, so the bytes do not depend on the size of the thread pool.
 */
import { type Checksum, crcFunction, joinChecksums } from '../../formats/zip/crc32';
import { ZipContainer, type ZipOutput } from '../../formats/zip/zip-container';
import { MANIFEST_PATH, type Manifest, manifestBytes, type WrittenFile } from '../manifest';
import { type BundlePlan, fileSizes } from '../plans/plan';
import type { BuildTask, BuiltFile } from './file-builder';
import { buildInOrder, type ThreadPool } from './thread-pool';
import { closeBundle, fromPieces, pieceTasks, type Sink, type WriteOptions, writeFile } from './write';

const MAX_WHOLE_BYTES = 16_000_000;

export interface ZipOptions extends Omit<WriteOptions, 'sink'> {
  readonly compress: boolean;
  readonly pool: ThreadPool;
  readonly output: ZipOutput;
}

/** `checksumOf` is asked about each chunk of a stored file. */
function zipSink(zip: ZipContainer<ZipOutput>, compress: boolean, checksumOf: (chunk: Uint8Array) => Checksum): Sink {
  return {
    write: (path, chunks) =>
      zip.addStreamed(path, async (append) => {
        if (compress) return (await import('../../formats/zip/deflate')).deflate(chunks, append);
        let sum = { bytes: 0, crc32: 0 };
        for await (const chunk of chunks) {
          sum = joinChecksums(sum, checksumOf(chunk));
          await append(chunk);
        }
        return sum;
      }),
  };
}

/** After a failure, what was appended lacks the directory that ends a zip. */
export async function writeZip(plan: BundlePlan, options: ZipOptions): Promise<Manifest> {
  const { compress, pool } = options;
  const packing = compress ? 'deflated' : 'stored';
  const isWhole = (await fileSizes(plan)).map((bytes) => bytes <= MAX_WHOLE_BYTES);
  const tasks = plan.files.flatMap((_, file): BuildTask[] =>
    isWhole[file] ? [{ file, packing }] : pieceTasks(plan, file, compress ? undefined : 'stored'),
  );
  const results = buildInOrder(tasks, pool);
  let latest: BuiltFile | undefined;
  const nextResult = async (): Promise<BuiltFile> => (latest = (await results.next()).value);

  const zip = new ZipContainer(options.output, packing);
  const crcOf = await crcFunction();
  const sink = zipSink(
    zip,
    compress,
    (chunk) => (chunk === latest?.data && latest.unpacked) || { bytes: chunk.length, crc32: crcOf(chunk) },
  );
  async function addWhole(path: string): Promise<WrittenFile> {
    const { data, tally, sha256, unpacked } = (await nextResult()) as Required<BuiltFile>;
    await zip.add(path, data, unpacked);
    options.onBytes(unpacked.bytes);
    return { entry: { path, bytes: unpacked.bytes, sha256 }, tally };
  }

  const written: WrittenFile[] = [];
  for (const [index, file] of plan.files.entries()) {
    written.push(
      await (isWhole[index] ? addWhole(file.path) : writeFile(fromPieces(file, nextResult), { ...options, sink })),
    );
  }
  const manifest = await closeBundle(plan, written, { ...options, sink });
  await sink.write(MANIFEST_PATH, [manifestBytes(manifest)]);
  await zip.close();
  return manifest;
}
