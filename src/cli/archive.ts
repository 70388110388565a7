import { createReadStream, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import type { Archive } from '../engine/reading/archive';
import { isFolder } from './files';

const READ_BYTES = 1024 * 1024;

function* listFiles(root: string, folder: string): Generator<[string, number]> {
  for (const entry of readdirSync(join(root, folder), { withFileTypes: true })) {
    const path = folder ? `${folder}/${entry.name}` : entry.name;
    if (entry.isDirectory()) yield* listFiles(root, path);
    else {
      const stats = statSync(join(root, path), { throwIfNoEntry: false });
      if (stats?.isFile()) yield [path, stats.size];
      // One level of a linked folder: people move `data/` to another disk, but links can also form loops.
      else if (stats?.isDirectory() && !folder) yield* listFiles(root, path);
    }
  }
}

function folderArchive(root: string, subfolder: string): Archive {
  const exists = statSync(join(root, subfolder), { throwIfNoEntry: false })?.isDirectory();
  return {
    sizes: new Map(exists ? listFiles(root, subfolder) : []),
    async read(path, onChunk) {
      for await (const chunk of createReadStream(join(root, path), { highWaterMark: READ_BYTES })) onChunk(chunk);
    },
  };
}

/** Opens a folder or a zip for as long as `use` runs. Of a folder, only `subfolder` is listed. */
export async function withArchive<Result>(
  path: string,
  use: (archive: Archive) => Promise<Result>,
  subfolder = '',
): Promise<Result> {
  if (isFolder(path, 'Give a folder or a zip.')) return use(folderArchive(path, subfolder));
  const { withZipArchive } = await import('./zip-archive');
  return withZipArchive(path, use);
}
