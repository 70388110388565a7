/**
 * The file-system steps that all kinds of output share: writing files, checking for room, and refusing to overwrite.
 */
import { closeSync, existsSync, mkdirSync, openSync, rmdirSync, statfsSync, statSync, writeSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import type { Sink } from '../../engine/bundle/writing/write';
import { formatBytes } from '../../engine/settings/numbers';
import { InputError } from '../../engine/settings/problem';

/** Linux gives a larger write fresh huge pages, which takes up to three times as long for each byte. */
const MAX_WRITE_BYTES = 256 * 1024;

/**
 * Writes at `position`, or else at the file's cursor. A write may take only part of its bytes. The
 * next one then reports why.
 */
export function writeAll(descriptor: number, bytes: Uint8Array, position?: number): void {
  for (let written = 0; written < bytes.length; ) {
    const length = Math.min(MAX_WRITE_BYTES, bytes.length - written);
    written += writeSync(descriptor, bytes, written, length, position === undefined ? null : position + written);
  }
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

/** A path and each folder above it, nearest first. The last is a root such as `/` or `Q:\`, or `.` for a relative path. */
export function pathsUpFrom(path: string): string[] {
  const parent = dirname(path);
  return parent === path ? [path] : [path, ...pathsUpFrom(parent)];
}

/** The free space on the disk of a folder, which need not exist yet. Throws if the path cannot be a folder. */
export function freeBytes(folder: string): number {
  const paths = pathsUpFrom(resolve(folder));
  const existing = paths.find((path) => existsSync(path));
  if (existing === undefined) {
    throw new InputError({ cause: `${paths.at(-1)} does not exist.`, fix: 'Connect it, or write somewhere else.' });
  }
  if (!statSync(existing).isDirectory()) {
    throw new InputError({ cause: `${existing} is a file, not a folder.`, fix: 'Write somewhere else.' });
  }
  const { bavail, bsize, blocks } = statfsSync(existing);
  // Some network file systems report no size at all.
  return blocks === 0 ? Infinity : bavail * bsize;
}

export function noRoom(folder: string, bytes: number, what = 'bundle'): Error {
  return new Error(
    `The ${what} needs about ${formatBytes(bytes)}, and the disk of ${folder} has ${formatBytes(freeBytes(folder))} free. ` +
      'Free some space, write somewhere else, or make the design smaller.',
  );
}

/** Throws if the path cannot be a folder, or if its disk has too little room. */
export function checkRoom(folder: string, bytes: number, what?: string): void {
  if (bytes > freeBytes(folder)) throw noRoom(folder, bytes, what);
}

export function removeIfEmpty(folder: string): void {
  try {
    rmdirSync(folder);
  } catch {
    // The folder has other files in it, so it stays.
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
