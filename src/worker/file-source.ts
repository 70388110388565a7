/** Wraps the browser's `File` objects as the sources and folders that the engine reads. */
import { type Folder, folderOf, withoutWrappingFolder } from '../engine/reading/archive';
import { type SeekableSource, seekableSource } from '../engine/reading/source';

export interface PickedFile {
  readonly path: string;
  readonly file: File;
}

type OnBytes = (bytes: number) => void;

export function sourceOfFile(file: File, onBytes?: OnBytes, name = file.name): SeekableSource {
  return seekableSource(name, file.size, async (start, end) => {
    const bytes = new Uint8Array(await file.slice(start, end).arrayBuffer());
    onBytes?.(bytes.length);
    return bytes;
  });
}

export function folderOfFiles(picked: readonly PickedFile[], onBytes?: OnBytes): Folder {
  const files = withoutWrappingFolder(picked.map(({ path, file }) => [path, file] as const));
  return folderOf(new Map(Array.from(files, ([path, { size }]) => [path, size])), async (path) => {
    const file = files.get(path);
    if (!file) throw new Error(`${path} is missing.`);
    return sourceOfFile(file, onBytes, path);
  });
}
