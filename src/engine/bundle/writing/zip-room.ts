/** Whether a zip can fit, judged before any of it is written. */
import type { BundlePlan, PlannedFile } from '../plans/plan';

const SAMPLES = 8;
const SAMPLE_BYTES = 256 * 1024;
/** A sample can mislead, so a compressed zip is refused only if it looks this many times too large. */
const MARGIN = 1.5;

/** The share of its size that the start of a file keeps. This deflate packs harder than ours, so it errs low. */
async function compressedShare({ chunks }: PlannedFile): Promise<number> {
  const parts: Uint8Array<ArrayBuffer>[] = [];
  let bytes = 0;
  for await (const chunk of chunks({})) {
    const part = new Uint8Array(chunk.subarray(0, SAMPLE_BYTES - bytes));
    parts.push(part);
    bytes += part.length;
    if (bytes === SAMPLE_BYTES) break;
  }
  const packed = await new Response(new Blob(parts).stream().pipeThrough(new CompressionStream('deflate'))).blob();
  return Math.min(1, packed.size / bytes);
}

/** Estimates the compressed size from the groups that lie at even steps through the bundle's bytes. */
async function compressedBytes({ groups }: BundlePlan, bytes: number): Promise<number> {
  let passed = 0;
  let sampled = 0;
  let shares = 0;
  for (const { files, estimate } of groups) {
    passed += (await estimate()).bytes;
    const due = Math.round((passed / bytes) * SAMPLES) - sampled;
    if (due <= 0) continue;
    shares += due * (await compressedShare(files[0]));
    sampled += due;
  }
  return Math.round((bytes * shares) / sampled);
}

export interface ZipRoom {
  /** About how large the bundle is, unpacked. */
  readonly bytes: number;
  readonly compress: boolean;
  readonly room: number;
}

/** About how large the zip would be, if that is more than there is room for. */
export async function sizeIfTooLarge(
  plan: BundlePlan,
  { bytes, compress, room }: ZipRoom,
): Promise<number | undefined> {
  if (bytes <= room) return undefined;
  if (!compress) return bytes;
  const compressed = await compressedBytes(plan, bytes);
  return compressed > MARGIN * room ? compressed : undefined;
}
