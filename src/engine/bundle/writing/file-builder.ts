/** The work on a bundle that any thread can do: making a file, or a piece of one, in memory. */
import { ByteWriter } from '../../formats/bytes/byte-writer';
import { type Checksum, crcFunction } from '../../formats/zip/crc32';
import type { Packing } from '../../formats/zip/zip-container';
import type { BundlePlan, PlannedFile, Tally } from '../plans/plan';

export interface BuildTask {
  /** The file's place in the plan. */
  readonly file: number;
  /** The piece to make. Without one, the whole file is made and hashed. */
  readonly piece?: number;
  /** Whether a zip is to store the bytes or deflate them. */
  readonly packing?: Packing;
}

export interface BuiltFile {
  readonly data: Uint8Array<ArrayBuffer>;
  readonly tally: Tally;
  readonly sha256?: string;
  /** The length and checksum before compression, if the task has a packing. */
  readonly unpacked?: Checksum;
}

/** `spare` is the buffer of an earlier result. Fresh memory costs about as much as filling it does. */
export type FileBuilder = (task: BuildTask, spare?: ArrayBuffer) => Promise<BuiltFile>;

/** A browser's own SHA-256 is several times quicker than any that streams, but takes only whole files. */
async function sha256Of(bytes: Uint8Array<ArrayBuffer>): Promise<string> {
  const digest = new Uint8Array(await crypto.subtle.digest('SHA-256', bytes));
  return Array.from(digest, (byte) => byte.toString(16).padStart(2, '0')).join('');
}

function chunksOf({ chunks, pieces }: PlannedFile, piece: number | undefined): PlannedFile['chunks'] {
  return pieces && piece !== undefined ? (tally) => pieces.chunks(piece, tally) : chunks;
}

/** The builder takes tasks at any time, and carries them out in turn, since files share their buffers. */
export function fileBuilderOf(plan: BundlePlan): FileBuilder {
  let crcOf: ((bytes: Uint8Array) => number) | undefined;
  const build: FileBuilder = async ({ file, piece, packing }, spare) => {
    const writer = new ByteWriter(spare);
    const tally: Tally = {};
    for await (const chunk of chunksOf(plan.files[file], piece)(tally)) writer.raw(chunk);
    const data = writer.take();
    const sha256 = piece === undefined ? await sha256Of(data) : undefined;
    if (packing === undefined) return { data, tally, sha256 };
    if (packing === 'stored') {
      crcOf ??= await crcFunction();
      return { data, tally, sha256, unpacked: { bytes: data.length, crc32: crcOf(data) } };
    }
    const { deflate } = await import('../../formats/zip/deflate');
    const unpacked = await deflate([data], (bytes) => void writer.raw(bytes));
    return { data: writer.take(), tally, sha256, unpacked };
  };
  let last: Promise<unknown> = Promise.resolve();
  return (task, spare) => {
    const built = last.then(() => build(task, spare));
    last = built.catch(() => undefined);
    return built;
  };
}
