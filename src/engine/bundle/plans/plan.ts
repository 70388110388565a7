/** What a plan is: the files of a bundle, each as a function that streams its bytes, with their sizes. */
import { type Content, measure, type Size, totalSize } from '../../formats/bytes/content';
import type { Format } from '../../settings/formats';
import type { Problem } from '../../settings/problem';

/** Counts that are known only once a file is written. The manifest adds them up. */
export type Tally = Record<string, number>;

type Chunks = Iterable<Uint8Array> | AsyncIterable<Uint8Array>;

export interface PlannedFile {
  readonly path: string;
  /** The bytes, made on demand. A chunk is valid until the next one is asked for, of any file. */
  chunks(tally: Tally): Chunks;
  /** The file's bytes as pieces of a few megabytes, where each can be made without the others. */
  readonly pieces?: { readonly count: number; chunks(piece: number, tally: Tally): Chunks };
}

export function addTally(sum: Tally, more: Readonly<Tally>): void {
  for (const [name, count] of Object.entries(more)) sum[name] = (sum[name] ?? 0) + count;
}

const PIECE_TOKENS = 1_000_000;

/** A file of the rows from `from` up to `to`, each of which is written on its own and has up to `width` tokens. */
export function fileOfRows(
  path: string,
  { from, to, width }: { from: number; to: number; width: number },
  chunksOf: (from: number, to: number, tally: Tally) => Chunks,
): PlannedFile {
  const rows = Math.ceil(PIECE_TOKENS / width);
  return {
    path,
    chunks: (tally) => chunksOf(from, to, tally),
    pieces: {
      count: Math.max(1, Math.ceil((to - from) / rows)),
      chunks: (piece, tally) => chunksOf(from + piece * rows, Math.min(to, from + (piece + 1) * rows), tally),
    },
  };
}

/** Files whose size is known together, such as the shards of a split. */
export interface FileGroup {
  /** The format whose choice these files exist for, if there is one. */
  readonly format?: Format;
  readonly files: readonly PlannedFile[];
  /** A size that is always quick to get. */
  estimate(): Size | Promise<Size>;
  /** The exact size, unless that would take about as long as writing a large dataset. */
  measure(): Size | Promise<Size>;
}

/** Everything that a design yields, before any of it is generated. */
export interface BundlePlan {
  readonly kind: string;
  readonly counts: Readonly<Tally>;
  readonly groups: readonly FileGroup[];
  /** The files in the order in which the manifest lists them. The manifest itself is not among them. */
  readonly files: readonly PlannedFile[];
  /** Problems in the data that could spoil a result. The card states them too. */
  warnings?(): Promise<Problem[]>;
  /** The card's blocks on how to train on it, in Markdown. */
  training?(): string[];
  readonly innerBundles?: readonly InnerBundle[];
}

/** A folder that is a bundle itself, and gets a manifest of its own. */
export interface InnerBundle extends Pick<BundlePlan, 'kind' | 'counts'> {
  readonly folder: string;
}

export function bundlePlanOf(kind: string, counts: Readonly<Tally>, groups: readonly FileGroup[]): BundlePlan {
  // Several steps of a run ask for the sizes, and an estimate writes a sample.
  const remembering = groups.map((group) => {
    let size: Size | Promise<Size> | undefined;
    return { ...group, estimate: () => (size ??= group.estimate()) };
  });
  return { kind, counts, groups: remembering, files: groups.flatMap(({ files }) => files) };
}

export function contentGroups(contents: Readonly<Record<string, Content>>): FileGroup[] {
  return Object.entries(contents).map(([path, content]) => ({
    files: [{ path, chunks: content.chunks }],
    estimate: content.estimate,
    measure: () => ({ bytes: measure(content), exact: true }),
  }));
}

/** The size of some files, by generating them. */
export async function countBytes(files: readonly PlannedFile[]): Promise<Size> {
  let bytes = 0;
  for (const file of files) for await (const chunk of file.chunks({})) bytes += chunk.length;
  return { bytes, exact: true };
}

export interface BundleSize extends Size {
  readonly byFormat: Readonly<Partial<Record<Format, number>>>;
}

/** About how large each file of a plan is. */
export async function fileSizes({ groups }: BundlePlan): Promise<number[]> {
  const sizes: number[][] = [];
  for (const { files, estimate } of groups) {
    const { bytes } = await estimate();
    sizes.push(files.map(() => bytes / files.length));
  }
  return sizes.flat();
}

export async function sizeOfGroups(groups: readonly FileGroup[], how: 'estimate' | 'measure'): Promise<BundleSize> {
  const sizes: Size[] = [];
  const byFormat: Partial<Record<Format, number>> = {};
  for (const group of groups) {
    const size = await group[how]();
    sizes.push(size);
    if (group.format) byFormat[group.format] = (byFormat[group.format] ?? 0) + size.bytes;
  }
  return { ...totalSize(sizes), byFormat };
}
