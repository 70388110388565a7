/** Opens a folder or a zip on disk as the engine's `Folder`, so that the same code reads either. */
import { readdirSync, statSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { type Folder, folderOf } from '../engine/reading/archive';
import { isFolder, readThrough, sourceOf } from './files';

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

function folderAt(root: string, sizes: Iterable<[string, number]>): Folder {
  const folder = folderOf(new Map(sizes), async (path) => sourceOf(join(root, path), path));
  return {
    ...folder,
    read: async (path, onChunk) => void (folder.sizes.has(path) && readThrough(join(root, path), onChunk)),
  };
}

/** The files beside one that may belong to it: those whose names start as its own does, and an index. */
export function neighboursOf(path: string): Folder {
  const [root, own] = [dirname(path), basename(path)];
  const [stem] = own.split('.');
  const sizeOf = (name: string): number => statSync(join(root, name), { throwIfNoEntry: false })?.size ?? 0;
  let names = [own];
  try {
    names = readdirSync(root).filter((name) => name.startsWith(stem) || name === 'index.json');
  } catch {
    // A folder may let its files be read without letting them be listed.
  }
  return folderAt(
    root,
    names.map((name) => [name, sizeOf(name)]),
  );
}

/** Opens a folder or a zip for as long as `use` runs. With `subfolder`, other subfolders are not listed. */
export async function withArchive<Result>(
  path: string,
  use: (archive: Folder) => Promise<Result>,
  subfolder?: string,
): Promise<Result> {
  if (isFolder(path, 'Give a folder or a zip.')) return use(folderAt(path, listFiles(path, '', subfolder)));
  const { withZipArchive } = await import('./zip-archive');
  return withZipArchive(path, use);
}
