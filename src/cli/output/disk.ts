import { closeSync, existsSync, mkdirSync, openSync, readdirSync, statfsSync, statSync, writeSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import type { Sink } from '../../engine/bundle/write';
import { formatBytes } from '../../engine/settings/numbers';
import { InputError } from '../../engine/settings/problem';
import { codeOf } from '../failure';

/** A write may take only part of its bytes. The next one then reports why. */
export function writeAll(descriptor: number, bytes: Uint8Array): void {
  for (let written = 0; written < bytes.length; ) written += writeSync(descriptor, bytes, written);
}

export function folderSink(root: string): Sink {
  return {
    async write(path, chunks) {
      mkdirSync(dirname(join(root, path)), { recursive: true });
      const descriptor = openSync(join(root, path), 'w');
      try {
        for await (const chunk of chunks) {
          writeAll(descriptor, chunk);
          // Signals and messages from other threads arrive only between turns of the event loop.
          await setImmediate();
        }
      } finally {
        closeSync(descriptor);
      }
    },
  };
}

/** Refuses at once a place that is no folder, or has no room. It creates nothing. */
export function checkRoom(folder: string, bytes: number): void {
  let existing = resolve(folder);
  while (!existsSync(existing)) existing = dirname(existing);
  if (!statSync(existing).isDirectory()) {
    throw new InputError({ cause: `${existing} is a file, not a folder.`, fix: 'Write somewhere else.' });
  }
  const { bavail, bsize, blocks } = statfsSync(existing);
  // Some network file systems report no size at all.
  if (blocks === 0 || bytes <= bavail * bsize) return;
  throw new Error(
    `The bundle needs about ${formatBytes(bytes)}, and the disk of ${folder} has ${formatBytes(bavail * bsize)} free. ` +
      'Free some space, write somewhere else, or make the design smaller.',
  );
}

function isRunning(pid: number): boolean {
  try {
    return pid !== process.pid && process.kill(pid, 0);
  } catch (error) {
    return codeOf(error) === 'EPERM';
  }
}

/**
 * Unfinished output is named `prefix` plus the ID of the process that writes it. This gives the paths of what killed
 * runs left behind, and throws if one is still at work.
 */
export function abandonedOutput(folder: string, prefix: string): string[] {
  const names = existsSync(folder) && statSync(folder).isDirectory() ? readdirSync(folder) : [];
  return names
    .filter((name) => name.startsWith(prefix) && /^\d+$/.test(name.slice(prefix.length)))
    .map((name) => {
      const pid = Number(name.slice(prefix.length));
      if (!isRunning(pid)) return join(folder, name);
      throw new Error(`Process ${pid} is writing ${join(folder, name)}. Wait for it, or write somewhere else.`);
    });
}

export function bundleExists(path: string): InputError {
  return new InputError({ cause: `${path} already holds a bundle.`, fix: 'Add --force to replace it.' });
}

export function notOurs(path: string): InputError {
  return new InputError({
    cause: `${path} is in the way and is not part of a Tokenloom bundle, so even --force leaves it alone.`,
    fix: 'Move it away, or write somewhere else.',
  });
}
