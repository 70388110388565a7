/** Writes a bundle as a zip file. */
import { closeSync, existsSync, openSync, renameSync, statSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import type { Manifest } from '../../engine/bundle/manifest';
import { readManifest } from '../../engine/bundle/verifying/verify-files';
import { writeZip } from '../../engine/bundle/writing/zip';
import { sizeIfTooLarge } from '../../engine/bundle/writing/zip-room';
import type { ZipOutput } from '../../engine/formats/zip/zip-container';
import { InputError } from '../../engine/settings/problem';
import { createHasher } from '../hasher';
import { withZipArchive } from '../zip-archive';
import { bundleExists, checkRoom, freeBytes, noRoom, notOurs, writeAll } from './disk';
import { type Job, threadPoolOf } from './job';
import { withStaging } from './staging';

async function checkReplaceable(path: string, force: boolean): Promise<void> {
  if (!existsSync(path)) return;
  const stats = statSync(path);
  // An empty file, such as one from mktemp, holds nothing to lose.
  if (stats.isFile() && stats.size === 0) return;
  const manifest = stats.isFile() && (await withZipArchive(path, readManifest).catch(() => undefined));
  if (!manifest) throw notOurs(path);
  if (!force) throw bundleExists(path);
}

async function writeZipAt(partial: string, job: Job, compress: boolean): Promise<Manifest> {
  const descriptor = openSync(partial, 'w');
  let size = 0;
  const output: ZipOutput = {
    async append(bytes) {
      writeAll(descriptor, bytes, size);
      size += bytes.length;
      await setImmediate();
      job.signal.throwIfAborted();
    },
    overwrite: (position, bytes) => writeAll(descriptor, bytes, position),
  };
  const options = { compress, pool: threadPoolOf(job), createHasher, onBytes: job.onBytes, output };
  return writeZip(job.plan, options).finally(() => closeSync(descriptor));
}

/** The zip gets its name only once it is whole. */
export async function writeZipFile(job: Job, path: string, compress: boolean): Promise<Manifest> {
  if (/[\\/]$/.test(path))
    throw new InputError({ field: '--zip', cause: `${path} is a folder.`, fix: 'Add a file name.' });
  const folder = dirname(path);
  await checkReplaceable(path, job.force);
  checkRoom(folder, 0);
  return withStaging(folder, `.${basename(path)}.partial-`, job.signal, async (staging) => {
    const needed = await sizeIfTooLarge(job.plan, { bytes: job.bytes, compress, room: freeBytes(folder) });
    if (needed) throw noRoom(folder, needed);

    const partial = join(staging.path, 'zip');
    const manifest = await writeZipAt(partial, job, compress);
    // A long run gives others time to put a file there.
    await checkReplaceable(path, job.force);
    staging.confirm();
    renameSync(partial, path);
    return manifest;
  });
}
