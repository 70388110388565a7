import { type FileHandle, open } from 'node:fs/promises';
import { type FileEntry, Reader, ZipReader } from '@zip.js/zip.js/lib/zip-core.js';
import type { Archive } from '../engine/reading/archive';
import { messageOf } from '../engine/settings/problem';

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

/** Zipping a folder by hand puts its name before every path, and macOS adds files of its own. */
function byBundlePath(entries: readonly FileEntry[]): Map<string, FileEntry> {
  const files = entries.filter(({ filename }) => !filename.startsWith('__MACOSX/'));
  const top = files[0]?.filename.replace(/\/.*/s, '/') ?? '';
  const isWrapped = top.endsWith('/') && top !== 'metadata/' && files.every(({ filename }) => filename.startsWith(top));
  return new Map(files.map((entry) => [entry.filename.slice(isWrapped ? top.length : 0), entry]));
}

export async function withZipArchive<Result>(
  path: string,
  use: (archive: Archive) => Promise<Result>,
): Promise<Result> {
  const handle = await open(path);
  try {
    const reader = new ZipReader(new HandleReader(handle, (await handle.stat()).size), { useWebWorkers: false });
    const entries = await reader.getEntries().catch((error: unknown) => {
      throw new Error(`${path} is not a zip, or it was cut short (${messageOf(error)}). Copy or download it again.`);
    });
    const files = byBundlePath(entries.filter((entry) => !entry.directory));
    return await use({
      sizes: new Map(Array.from(files, ([name, entry]) => [name, entry.uncompressedSize])),
      async read(name, onChunk) {
        await files.get(name)?.getData(new WritableStream({ write: onChunk }));
      },
    });
  } finally {
    await handle.close();
  }
}
