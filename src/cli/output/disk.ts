import { closeSync, existsSync, mkdirSync, openSync, rmdirSync, statfsSync, statSync, writeSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import type { Sink } from '../../engine/bundle/write';
import { formatBytes } from '../../engine/settings/numbers';
import { InputError } from '../../engine/settings/problem';

/** Linux gives a larger write fresh huge pages, which takes up to three times as long for each byte. */
const MAX_WRITE_BYTES = 256 * 1024;

/** A write may take only part of its bytes. The next one then reports why. */
export function writeAll(descriptor: number, bytes: Uint8Array): void {
  for (let written = 0; written < bytes.length; )
    written += writeSync(descriptor, bytes, written, Math.min(MAX_WRITE_BYTES, bytes.length - written));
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

/** Refuses a place that is no folder. It creates nothing. */
export function freeBytes(folder: string): number {
  let existing = resolve(folder);
  while (!existsSync(existing)) existing = dirname(existing);
  if (!statSync(existing).isDirectory()) {
    throw new InputError({ cause: `${existing} is a file, not a folder.`, fix: 'Write somewhere else.' });
  }
  const { bavail, bsize, blocks } = statfsSync(existing);
  // Some network file systems report no size at all.
  return blocks === 0 ? Infinity : bavail * bsize;
}

export function noRoom(folder: string, bytes: number): Error {
  return new Error(
    `The bundle needs about ${formatBytes(bytes)}, and the disk of ${folder} has ${formatBytes(freeBytes(folder))} free. ` +
      'Free some space, write somewhere else, or make the design smaller.',
  );
}

/** Refuses at once a place that is no folder, or has no room. */
export function checkRoom(folder: string, bytes: number): void {
  if (bytes > freeBytes(folder)) throw noRoom(folder, bytes);
}

export function removeIfEmpty(folder: string): void {
  try {
    rmdirSync(folder);
  } catch {
    // It holds other files, which stay.
  }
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
