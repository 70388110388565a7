import { createReadStream, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import type { Archive } from '../engine/reading/archive';
import { isFolder } from './files';

const READ_BYTES = 1024 * 1024;

function* listFiles(root: string, folder: string, only?: string): Generator<[string, number]> {
  for (const entry of readdirSync(join(root, folder), { withFileTypes: true })) {
    const path = folder ? `${folder}/${entry.name}` : entry.name;
    const stats = statSync(join(root, path), { throwIfNoEntry: false });
    if (stats?.isFile()) yield [path, stats.size];
    // A linked folder is followed only at the top: people move `data/` to another disk, but links can also form loops.
    else if (stats?.isDirectory() && (entry.isDirectory() || !folder) && (only ?? path) === path)
      yield* listFiles(root, path);
  }
}

function folderArchive(root: string, subfolder?: string): Archive {
  return {
    sizes: new Map(listFiles(root, '', subfolder)),
    async read(path, onChunk) {
      for await (const chunk of createReadStream(join(root, path), { highWaterMark: READ_BYTES })) onChunk(chunk);
    },
  };
}

/** Opens a folder or a zip for as long as `use` runs. With `subfolder`, other subfolders are not listed. */
export async function withArchive<Result>(
  path: string,
  use: (archive: Archive) => Promise<Result>,
  subfolder?: string,
): Promise<Result> {
  if (isFolder(path, 'Give a folder or a zip.')) return use(folderArchive(path, subfolder));
  const { withZipArchive } = await import('./zip-archive');
  return withZipArchive(path, use);
}
