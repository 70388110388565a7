import type { Source } from './source';

/** The files of a folder or a zip. */
export interface Archive {
  /** The size of each file, by path. */
  readonly sizes: ReadonlyMap<string, number>;
  /** A chunk is valid until `onChunk` returns. */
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

/** Zipping or picking a folder puts its name, and perhaps its parents', before every path. macOS adds files of its own. */
export function withoutWrappingFolder<Entry>(entries: readonly (readonly [string, Entry])[]): Map<string, Entry> {
  let files = entries.filter(([path]) => !/(^|\/)(__MACOSX\/|\.DS_Store$)/.test(path));
  for (;;) {
    const top = /^[^/]+\//.exec(files[0]?.[0] ?? '')?.[0];
    if (!top || top === 'metadata/' || !files.every(([path]) => path.startsWith(top))) return new Map(files);
    files = files.map(([path, entry]) => [path.slice(top.length), entry]);
  }
}
