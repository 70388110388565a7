import { type FileEntry, type Reader, ZipReader } from '@zip.js/zip.js/lib/zip-core.js';
import { messageOf } from '../settings/problem';
import { type Archive, withoutWrappingFolder } from './archive';

export async function zipArchive<Source>(name: string, reader: Reader<Source>): Promise<Archive> {
  const entries = await new ZipReader(reader, { useWebWorkers: false }).getEntries().catch((error: unknown) => {
    throw new Error(`${name} is not a zip, or it was cut short (${messageOf(error)}). Copy or download it again.`);
  });
  const files = withoutWrappingFolder(
    entries.flatMap((entry): [string, FileEntry][] => (entry.directory ? [] : [[entry.filename, entry]])),
  );
  return {
    sizes: new Map(Array.from(files, ([path, entry]) => [path, entry.uncompressedSize])),
    async read(path, onChunk) {
      const entry = files.get(path);
      let left = entry?.uncompressedSize ?? 0;
      // Limits are checked against the size that a zip declares, so an entry may not expand past that.
      const write = (chunk: Uint8Array): void => {
        left -= chunk.length;
        if (left < 0) throw new Error(`${path} is larger than the zip says`);
        onChunk(chunk);
      };
      await entry?.getData(new WritableStream({ write }));
    },
  };
}
