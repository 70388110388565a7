/** Writes a bundle as a folder. An existing bundle is replaced only once the new one is complete. */
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import {
  MANIFEST_PATH,
  type Manifest,
  type ManifestEntry,
  manifestBytes,
  parseManifest,
} from '../../engine/bundle/manifest';
import { closeBundle } from '../../engine/bundle/writing/write';
import { createHasher } from '../hasher';
import { bundleExists, checkRoom, folderSink, notOurs } from './disk';
import type { Job } from './job';
import { filesOfJournal, obstacleIn, statsOf, withReplacement } from './replacement';
import { type OldFiles, refuseStale } from './stale';
import { writeFilesInParallel } from './write-in-parallel';

function filesOfBundle(folder: string): ManifestEntry[] {
  const path = join(folder, MANIFEST_PATH);
  if (!existsSync(path)) return [];
  try {
    return parseManifest(readFileSync(path, 'utf8')).files;
  } catch {
    throw notOurs(path);
  }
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
  const obstacle = obstacleIn(folder, touched, ours);
  if (obstacle) throw notOurs(obstacle);
  return ours;
}

/** Throws unless every file is there in full. Anything may have happened to a shared disk during a long run. */
function checkWhole(written: string, { files }: Manifest): void {
  const lost = files.find(({ path, bytes }) => statsOf(join(written, path))?.size !== bytes);
  if (lost)
    throw new Error(`The new ${lost.path} was removed or changed meanwhile. Nothing was replaced. Run it again.`);
}

export async function writeFolder(job: Job, folder: string): Promise<Manifest> {
  checkRoom(folder, 0);
  await refuseStale(job, folder, replaceableFiles(job, folder));
  return withReplacement(folder, job.signal, async ({ fresh, confirm, moveIntoPlace }) => {
    checkRoom(folder, job.bytes);
    const written = await writeFilesInParallel(job, fresh);
    const manifest = await closeBundle(job.plan, written, {
      sink: folderSink(fresh),
      createHasher,
      onBytes: job.onBytes,
    });
    // A long run gives others time to put files here, so the checks are made again.
    const replaced = replaceableFiles(job, folder);
    await refuseStale(job, folder, replaced, manifest);
    confirm();
    checkWhole(fresh, manifest);
    writeFileSync(join(fresh, MANIFEST_PATH), manifestBytes(manifest));
    const paths = manifest.files.map(({ path }) => path);
    moveIntoPlace({ paths, replaced: [...replaced.keys()], marker: MANIFEST_PATH });
    return manifest;
  });
}
