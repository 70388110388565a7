/**
 * A folder's files are written into a hidden subfolder first and moved into place at the end. So a failed run leaves no
 * half-written file for a trainer to find, and the bundle or model that was there stays whole until its successor is.
 */
import { existsSync, lstatSync, mkdirSync, readFileSync, renameSync, rmSync, type Stats, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { isBundlePath } from '../../engine/bundle/manifest';
import { pathsUpFrom, removeIfEmpty } from './disk';
import { withStaging } from './staging';

const STAGING_PREFIX = '.tokenloom-partial-';
/** The subfolders of the staging folder. */
const [NEW, OLD] = ['new', 'old'];
/**
 * The list of the files being moved. The folder has no marker file meanwhile, so if this run dies, the list tells the
 * next one which files it may replace.
 */
const JOURNAL = '.tokenloom-moving';

export const statsOf = (path: string): Stats | undefined => lstatSync(path, { throwIfNoEntry: false });

/** Whether a name in a folder belongs to a replacement that is under way, or that died. */
export const isOfReplacement = (name: string): boolean => name === JOURNAL || name.startsWith(STAGING_PREFIX);

export function filesOfJournal(folder: string): string[] {
  const path = join(folder, JOURNAL);
  return existsSync(path) ? readFileSync(path, 'utf8').split('\n').filter(isBundlePath) : [];
}

/** Every folder on the way to some relative paths, deepest first. */
function foldersOf(paths: readonly string[]): string[] {
  const folders = new Set(paths.flatMap((path) => pathsUpFrom(path).slice(1, -1)));
  return [...folders].sort((a, b) => b.length - a.length);
}

/** The first thing in `folder` that is in the way of the `touched` files, and is not a file of `ours`. */
export function obstacleIn(
  folder: string,
  touched: readonly string[],
  ours: Pick<ReadonlySet<string>, 'has'>,
): string | undefined {
  for (const path of foldersOf(touched).reverse()) {
    const stats = statsOf(join(folder, path));
    if (stats && !stats.isDirectory()) return join(folder, path);
  }
  for (const path of touched) {
    const stats = statsOf(join(folder, path));
    if (stats && (stats.isDirectory() || !ours.has(path))) return join(folder, path);
  }
  return undefined;
}

interface Moves {
  /** The new files, and the old ones to remove. Neither list includes the marker. */
  readonly paths: readonly string[];
  readonly replaced: readonly string[];
  /** The file that marks the folder as whole. The old one leaves first, and the new one arrives last. */
  readonly marker: string;
}

function move(from: string, to: string): void {
  mkdirSync(dirname(to), { recursive: true });
  renameSync(from, to);
}

/** The old files are only moved aside, so they can all be put back if a move fails. */
function moveIntoPlace(staging: string, folder: string, { paths, replaced, marker }: Moves): void {
  const wasUnfinished = existsSync(join(folder, JOURNAL));
  writeFileSync(join(staging, JOURNAL), [...replaced, ...paths].join('\n'));
  renameSync(join(staging, JOURNAL), join(folder, JOURNAL));

  const moves: [from: string, to: string][] = [];
  const moveAll = (all: readonly string[], from: string, to: string): void => {
    for (const path of all) {
      move(join(from, path), join(to, path));
      moves.push([join(from, path), join(to, path)]);
    }
  };
  try {
    const old = [marker, ...replaced].filter((path) => statsOf(join(folder, path)));
    moveAll(old, folder, join(staging, OLD));
    moveAll([...paths, marker], join(staging, NEW), folder);
  } catch (error) {
    for (const [from, to] of moves.reverse()) move(to, from);
    if (!wasUnfinished) rmSync(join(folder, JOURNAL));
    throw error;
  } finally {
    for (const path of foldersOf([...replaced, ...paths])) removeIfEmpty(join(folder, path));
  }
  rmSync(join(folder, JOURNAL));
}

export interface Replacement {
  /** The folder to write the new files into. */
  readonly fresh: string;
  /** Throws if another run has judged this one dead and removed its files. Otherwise none will do so for a while. */
  confirm(): void;
  moveIntoPlace(moves: Moves): void;
}

/**
 * Locks `folder` against other runs until `write` ends. Whatever `write` has not moved into place by then is removed.
 */
export function withReplacement<Result>(
  folder: string,
  signal: AbortSignal,
  write: (replacement: Replacement) => Promise<Result>,
): Promise<Result> {
  return withStaging(folder, STAGING_PREFIX, signal, ({ path, confirm }) =>
    write({ fresh: join(path, NEW), confirm, moveIntoPlace: (moves) => moveIntoPlace(path, folder, moves) }),
  );
}
