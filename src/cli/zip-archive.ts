import { type FileHandle, open } from 'node:fs/promises';
import { Reader } from '@zip.js/zip.js/lib/zip-core.js';
import type { Archive } from '../engine/reading/archive';
import { zipArchive } from '../engine/reading/zip-archive';

/** Node's file-backed Blob cuts sizes to 32 bits, so zips are read through a file handle. */
class HandleReader extends Reader<FileHandle> {
  constructor(
    private readonly handle: FileHandle,
    size: number,
  ) {
    super(handle);
    this.size = size;
  }

  override async readUint8Array(offset: number, length: number): Promise<Uint8Array> {
    const bytes = new Uint8Array(Math.max(0, Math.min(length, this.size - offset)));
    const { bytesRead } = await this.handle.read(bytes, 0, bytes.length, offset);
    return bytes.subarray(0, bytesRead);
  }
}

export async function withZipArchive<Result>(
  path: string,
  use: (archive: Archive) => Promise<Result>,
): Promise<Result> {
  const handle = await open(path);
  try {
    return await use(await zipArchive(path, new HandleReader(handle, (await handle.stat()).size)));
  } finally {
    await handle.close();
  }
}
