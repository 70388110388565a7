/**
 * A folder is written into a hidden subfolder first and moved into place at the end. So a failed run leaves no
 * half-written shard for a trainer to find, and the bundle that was there stays whole until its successor is.
 */
import {
  existsSync,
  lstatSync,
  mkdirSync,
  readFileSync,
  renameSync,
  rmdirSync,
  rmSync,
  type Stats,
  writeFileSync,
} from 'node:fs';
import { dirname, join, posix, resolve } from 'node:path';
import { isBundlePath, MANIFEST_PATH, type Manifest, manifestBytes, parseManifest } from '../../engine/bundle/manifest';
import { closeBundle } from '../../engine/bundle/write';
import { createHasher } from '../hasher';
import { abandonedOutput, bundleExists, checkRoom, folderSink, notOurs } from './disk';
import type { Job } from './job';
import { writeFilesInParallel } from './pool';

const STAGING_PREFIX = '.tokenloom-partial-';
/** While files are moved there is no manifest. This list tells the next run which are ours, should this one die. */
const JOURNAL = '.tokenloom-moving';

const statsOf = (path: string): Stats | undefined => lstatSync(path, { throwIfNoEntry: false });

function filesOfBundle(folder: string): string[] {
  const path = join(folder, MANIFEST_PATH);
  if (!existsSync(path)) return [];
  try {
    return parseManifest(readFileSync(path, 'utf8')).files.map((file) => file.path);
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
function replaceableFiles({ plan, force }: Job, folder: string): Set<string> {
  const bundleFiles = filesOfBundle(folder);
  if (bundleFiles.length > 0 && !force) throw bundleExists(folder);
  const ours = new Set([...bundleFiles, ...filesOfJournal(folder)]);
  const innerManifests = plan.innerBundles?.map((inner) => `${inner.folder}/${MANIFEST_PATH}`) ?? [];
  const touched = [...ours, ...innerManifests, ...plan.files.map(({ path }) => path)];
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

function removeIfEmpty(folder: string): void {
  try {
    rmdirSync(folder);
  } catch {
    // It holds other files, which stay.
  }
}

function moveIntoPlace(staging: string, folder: string, manifest: Manifest, replaced: ReadonlySet<string>): void {
  const paths = manifest.files.map(({ path }) => path);
  writeFileSync(join(staging, MANIFEST_PATH), manifestBytes(manifest));
  writeFileSync(join(staging, JOURNAL), [...replaced, ...paths].join('\n'));
  renameSync(join(staging, JOURNAL), join(folder, JOURNAL));

  for (const path of [MANIFEST_PATH, ...replaced]) rmSync(join(folder, path), { force: true });
  for (const path of foldersOf(replaced)) removeIfEmpty(join(folder, path));
  for (const path of foldersOf(paths)) mkdirSync(join(folder, path), { recursive: true });
  for (const path of [...paths, MANIFEST_PATH]) renameSync(join(staging, path), join(folder, path));
  rmSync(join(folder, JOURNAL));
}

export async function writeFolder(job: Job, folder: string, workers: number): Promise<Manifest> {
  for (const path of abandonedOutput(folder, STAGING_PREFIX)) rmSync(path, { recursive: true });
  checkRoom(folder, 0);
  replaceableFiles(job, folder);
  checkRoom(folder, job.bytes);

  const staging = resolve(folder, STAGING_PREFIX + process.pid);
  const firstCreated = mkdirSync(staging, { recursive: true }) ?? staging;
  try {
    const written = await writeFilesInParallel(job, staging, workers);
    const manifest = await closeBundle(job.plan, written, {
      sink: folderSink(staging),
      createHasher,
      onBytes: job.onBytes,
    });
    // A long run gives others time to put files here, so the check is made again.
    moveIntoPlace(staging, folder, manifest, replaceableFiles(job, folder));
    return manifest;
  } finally {
    rmSync(staging, { recursive: true, force: true });
    for (let path = dirname(staging); path.length >= firstCreated.length; path = dirname(path)) removeIfEmpty(path);
  }
}
