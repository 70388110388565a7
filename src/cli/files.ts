/** Reading the files that are named on the command line. */
import { closeSync, createReadStream, openSync, readSync, statSync } from 'node:fs';
import { open } from 'node:fs/promises';
import { basename } from 'node:path';
import { type SeekableSource, seekableSource } from '../engine/reading/source';
import { InputError } from '../engine/settings/problem';
import { codeOf } from './failure';

const UNREADABLE: Record<string, string> = {
  ENOENT: 'does not exist',
  ENOTDIR: 'does not exist',
  EISDIR: 'is a folder',
  EACCES: 'may not be read',
};

const READABLE = 'Give a file that you may read.';

function asInputError(error: unknown, path: string, fix: string): unknown {
  const reason = UNREADABLE[codeOf(error) ?? ''];
  return reason ? new InputError({ cause: `${path} ${reason}.`, fix }) : error;
}

/**
 * Reads a whole file, or standard input for `-`. `checkSize` is given the file's size first, and then the bytes read so
 * far, because a pipe has no size.
 */
export async function readSmallFile(
  path: string,
  fix: string,
  checkSize: (bytes: number, counted: 'whole' | 'so far') => void,
): Promise<Uint8Array> {
  const chunks: Buffer[] = [];
  let bytes = 0;
  try {
    if (path !== '-') checkSize(statSync(path).size, 'whole');
    for await (const chunk of path === '-' ? process.stdin : createReadStream(path)) {
      chunks.push(chunk);
      bytes += chunk.length;
      checkSize(bytes, 'so far');
    }
  } catch (error) {
    throw asInputError(error, path, fix);
  }
  return Buffer.concat(chunks);
}

export function isFolder(path: string, fix: string): boolean {
  try {
    return statSync(path).isDirectory();
  } catch (error) {
    throw asInputError(error, path, fix);
  }
}

/** Node's file-backed Blob cuts sizes to 32 bits, so parts of a file are read through a handle. */
async function readPart(path: string, start: number, end: number): Promise<Uint8Array> {
  const handle = await open(path);
  try {
    const bytes = new Uint8Array(Math.max(0, end - start));
    const { bytesRead } = await handle.read(bytes, 0, bytes.length, start);
    return bytes.subarray(0, bytesRead);
  } finally {
    await handle.close();
  }
}

const readBuffer = new Uint8Array(256 * 1024);

/**
 * Reads a file in chunks through one buffer. That stays in the processor's cache, and is several times quicker than a
 * stream.
 */
export function readThrough(path: string, onChunk: (chunk: Uint8Array) => void): void {
  let descriptor: number | undefined;
  try {
    descriptor = openSync(path, 'r');
    for (let bytes = readSync(descriptor, readBuffer); bytes > 0; bytes = readSync(descriptor, readBuffer))
      onChunk(readBuffer.subarray(0, bytes));
  } catch (error) {
    throw asInputError(error, path, READABLE);
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}

export function sourceOf(path: string, name = basename(path)): SeekableSource {
  const fix = 'Give a file: it is read twice, so a pipe will not do.';
  if (isFolder(path, fix) || !statSync(path).isFile()) throw new InputError({ cause: `${path} is not a file.`, fix });
  return seekableSource(name, statSync(path).size, (start, end) =>
    readPart(path, start, end).catch((error: unknown) => {
      throw asInputError(error, path, READABLE);
    }),
  );
}
