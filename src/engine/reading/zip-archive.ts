/** Opens a zip as a folder whose files are read on demand. */
import { type FileEntry, Reader, ZipReader } from '@zip.js/zip.js/lib/zip-core.js';
import { messageOf } from '../settings/message-text';
import { InputError } from '../settings/problem';
import { type Folder, folderOf, withoutWrappingFolder } from './archive';
import { chunksOf, type SeekableSource, type Source, seekableSource } from './source';

const LOCAL_HEADER_BYTES = 30;
const STORED = 0;
const COPY_AGAIN = 'Copy or download it again.';

class SourceReader extends Reader<SeekableSource> {
  constructor(private readonly source: SeekableSource) {
    super(source);
    this.size = source.size;
  }

  /** The library takes each array to have a buffer of its own. */
  override async readUint8Array(offset: number, length: number): Promise<Uint8Array> {
    return new Uint8Array(await this.source.slice(offset, offset + length));
  }
}

/** A file that is not compressed is a stretch of the zip, after a header that ends with the lengths of two fields. */
async function storedSource(zip: SeekableSource, name: string, entry: FileEntry): Promise<Source> {
  const header = await zip.slice(entry.offset, entry.offset + LOCAL_HEADER_BYTES);
  const start = entry.offset + LOCAL_HEADER_BYTES + header[26] + header[28] + 256 * (header[27] + header[29]);
  if (!(start + entry.uncompressedSize <= zip.size))
    throw new InputError({ cause: `${name} is cut short in the zip.`, fix: COPY_AGAIN });
  return seekableSource(name, entry.uncompressedSize, (from, to) => zip.slice(start + from, start + to));
}

async function* inflated(name: string, entry: FileEntry): AsyncIterable<Uint8Array> {
  let fail: (error: unknown) => void = () => undefined;
  let left = entry.uncompressedSize;
  const { readable, writable } = new TransformStream<Uint8Array, Uint8Array>({
    start(controller) {
      fail = (error) => controller.error(error);
    },
    // Limits are checked against the size that a zip declares, so an entry may not expand past that.
    transform(chunk, controller) {
      left -= chunk.length;
      if (left < 0) throw new Error('it is larger than the zip says');
      controller.enqueue(chunk);
    },
  });
  const written = entry.getData(writable).catch(fail);
  try {
    yield* chunksOf(readable);
    await written;
    if (left > 0) throw new Error('it is smaller than the zip says');
  } catch (error) {
    throw new InputError({ cause: `${name} cannot be unpacked (${messageOf(error)}).`, fix: COPY_AGAIN });
  }
}

export async function zipArchive(zip: SeekableSource): Promise<Folder> {
  const reader = new ZipReader(new SourceReader(zip), { useWebWorkers: false });
  const entries = await reader.getEntries().catch((error: unknown) => {
    throw new Error(`${zip.name} is not a zip, or it was cut short (${messageOf(error)}). ${COPY_AGAIN}`);
  });
  const files = withoutWrappingFolder(
    entries.flatMap((entry): [string, FileEntry][] => (entry.directory ? [] : [[entry.filename, entry]])),
  );
  return folderOf(new Map(Array.from(files, ([path, entry]) => [path, entry.uncompressedSize])), async (name) => {
    const entry = files.get(name);
    if (!entry) throw new InputError({ cause: `${zip.name} has no ${name}.`, fix: COPY_AGAIN });
    if (entry.compressionMethod === STORED && !entry.encrypted) return storedSource(zip, name, entry);
    return { name, size: entry.uncompressedSize, stream: () => inflated(name, entry) };
  });
}
