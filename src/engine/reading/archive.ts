/** One interface for reading the files of a folder or of a zip. */
import type { Source } from './source';

/** The files of a folder or a zip. */
export interface Archive {
  /** The size of each file, by path. */
  readonly sizes: ReadonlyMap<string, number>;
  /** Streams a file. A chunk is valid only until `onChunk` returns. */
  read(path: string, onChunk: (chunk: Uint8Array) => void): Promise<void>;
}

/** An archive whose files can be read side by side, and in part. */
export interface Folder extends Archive {
  open(path: string): Promise<Source>;
}

export function folderOf(sizes: Archive['sizes'], open: Folder['open']): Folder {
  return {
    sizes,
    open,
    async read(path, onChunk) {
      if (sizes.has(path)) for await (const chunk of (await open(path)).stream()) onChunk(chunk);
    },
  };
}

export async function readWhole(archive: Archive, path: string): Promise<Uint8Array> {
  const bytes = new Uint8Array(archive.sizes.get(path) ?? 0);
  let filled = 0;
  await archive.read(path, (chunk) => {
    bytes.set(chunk, filled);
    filled += chunk.length;
  });
  return bytes;
}

/** Removes the folders that zipping or picking a folder puts before every path, and the files that macOS adds. */
export function withoutWrappingFolder<Entry>(entries: readonly (readonly [string, Entry])[]): Map<string, Entry> {
  let files = entries.filter(([path]) => !/(^|\/)(__MACOSX\/|\.DS_Store$)/.test(path));
  for (;;) {
    const top = /^[^/]+\//.exec(files[0]?.[0] ?? '')?.[0];
    if (!top || top === 'metadata/' || !files.every(([path]) => path.startsWith(top))) return new Map(files);
    files = files.map(([path, entry]) => [path.slice(top.length), entry]);
  }
}
