/** The files of a folder or a zip. */
export interface Archive {
  /** The size of each file, by path. */
  readonly sizes: ReadonlyMap<string, number>;
  read(path: string, onChunk: (chunk: Uint8Array) => void): Promise<void>;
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
