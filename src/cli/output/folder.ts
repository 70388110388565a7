/**
 * A folder is written into a hidden subfolder first and moved into place at the end. So a failed run leaves no
 * half-written shard for a trainer to find, and the bundle that was there stays whole until its successor is.
 */
import { existsSync, lstatSync, mkdirSync, readFileSync, renameSync, rmSync, type Stats, writeFileSync } from 'node:fs';
import { dirname, join, posix } from 'node:path';
import {
  isBundlePath,
  MANIFEST_PATH,
  type Manifest,
  type ManifestEntry,
  manifestBytes,
  parseManifest,
} from '../../engine/bundle/manifest';
import { closeBundle } from '../../engine/bundle/write';
import { createHasher } from '../hasher';
import { bundleExists, checkRoom, folderSink, notOurs, removeIfEmpty } from './disk';
import type { Job } from './job';
import { writeFilesInParallel } from './pool';
import { withStaging } from './staging';
import { type OldFiles, refuseStale } from './stale';

const STAGING_PREFIX = '.tokenloom-partial-';
/** The subfolders of the staging folder. */
const [NEW, OLD] = ['new', 'old'];
/** While files are moved there is no manifest. This list tells the next run which are ours, should this one die. */
const JOURNAL = '.tokenloom-moving';

const statsOf = (path: string): Stats | undefined => lstatSync(path, { throwIfNoEntry: false });

function filesOfBundle(folder: string): ManifestEntry[] {
  const path = join(folder, MANIFEST_PATH);
  if (!existsSync(path)) return [];
  try {
    return parseManifest(readFileSync(path, 'utf8')).files;
  } catch {
    throw notOurs(path);
  }
}

function filesOfJournal(folder: string): string[] {
  const path = join(folder, JOURNAL);
  return existsSync(path) ? readFileSync(path, 'utf8').split('\n').filter(isBundlePath) : [];
}

/** Every folder on the way to some paths, deepest first. */
function foldersOf(paths: Iterable<string>): string[] {
  const folders = new Set<string>();
  for (const path of paths) {
    for (let parent = posix.dirname(path); parent !== '.'; parent = posix.dirname(parent)) folders.add(parent);
  }
  return [...folders].sort((a, b) => b.length - a.length);
}

/** The files that this run may remove. Throws if it would have to touch any other. */
function replaceableFiles({ plan, force }: Job, folder: string): OldFiles {
  const bundleFiles = filesOfBundle(folder);
  if (bundleFiles.length > 0 && !force) throw bundleExists(folder);
  const ours = new Map<string, ManifestEntry | undefined>([
    ...filesOfJournal(folder).map((path) => [path, undefined] as const),
    ...bundleFiles.map((entry) => [entry.path, entry] as const),
  ]);
  const innerManifests = plan.innerBundles?.map((inner) => `${inner.folder}/${MANIFEST_PATH}`) ?? [];
  const touched = [...ours.keys(), ...innerManifests, ...plan.files.map(({ path }) => path)];
  for (const path of foldersOf(touched).reverse()) {
    const stats = statsOf(join(folder, path));
    if (stats && !stats.isDirectory()) throw notOurs(join(folder, path));
  }
  for (const path of touched) {
    const stats = statsOf(join(folder, path));
    if (stats && (stats.isDirectory() || !ours.has(path))) throw notOurs(join(folder, path));
  }
  return ours;
}

/** Throws unless every file is there in full. Anything may have happened to a shared disk during a long run. */
function checkWhole(written: string, { files }: Manifest): void {
  const lost = files.find(({ path, bytes }) => statsOf(join(written, path))?.size !== bytes);
  if (lost)
    throw new Error(`The new ${lost.path} was removed or changed meanwhile. Nothing was replaced. Run it again.`);
}

function move(from: string, to: string): void {
  mkdirSync(dirname(to), { recursive: true });
  renameSync(from, to);
}

/** The old files are only moved aside, so they can all be put back if a move fails. */
function moveIntoPlace(staging: string, folder: string, manifest: Manifest, replaced: ReadonlySet<string>): void {
  const paths = manifest.files.map(({ path }) => path);
  const wasUnfinished = existsSync(join(folder, JOURNAL));
  writeFileSync(join(staging, NEW, MANIFEST_PATH), manifestBytes(manifest));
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
    const old = [MANIFEST_PATH, ...replaced].filter((path) => statsOf(join(folder, path)));
    moveAll(old, folder, join(staging, OLD));
    moveAll([...paths, MANIFEST_PATH], join(staging, NEW), folder);
  } catch (error) {
    for (const [from, to] of moves.reverse()) move(to, from);
    if (!wasUnfinished) rmSync(join(folder, JOURNAL));
    throw error;
  } finally {
    for (const path of foldersOf([...replaced, ...paths])) removeIfEmpty(join(folder, path));
  }
  rmSync(join(folder, JOURNAL));
}

export async function writeFolder(job: Job, folder: string): Promise<Manifest> {
  checkRoom(folder, 0);
  await refuseStale(job, folder, replaceableFiles(job, folder));
  return withStaging(folder, STAGING_PREFIX, job.signal, async (staging) => {
    checkRoom(folder, job.bytes);
    const fresh = join(staging.path, NEW);
    const written = await writeFilesInParallel(job, fresh);
    const manifest = await closeBundle(job.plan, written, {
      sink: folderSink(fresh),
      createHasher,
      onBytes: job.onBytes,
    });
    // A long run gives others time to put files here, so the checks are made again.
    const replaced = replaceableFiles(job, folder);
    await refuseStale(job, folder, replaced, manifest);
    staging.confirm();
    checkWhole(fresh, manifest);
    moveIntoPlace(staging.path, folder, manifest, new Set(replaced.keys()));
    return manifest;
  });
}
