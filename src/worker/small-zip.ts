/** Zips a few files in memory, for the download of a trial's model. */
import { ByteWriter } from '../engine/formats/bytes/byte-writer';
import type { Content } from '../engine/formats/bytes/content';
import { crcFunction } from '../engine/formats/zip/crc32';
import { ZipContainer } from '../engine/formats/zip/zip-container';

/** An uncompressed zip of the files. */
export async function zipOf(files: Readonly<Record<string, Content>>): Promise<Blob> {
  const parts: Uint8Array<ArrayBuffer>[] = [];
  const zip = new ZipContainer({ append: (bytes) => void parts.push(new Uint8Array(bytes)) }, 'stored');
  const crcOf = await crcFunction();
  const writer = new ByteWriter();
  for (const [path, content] of Object.entries(files)) {
    for (const chunk of content.chunks()) writer.raw(chunk);
    const data = writer.take();
    await zip.add(path, data, { bytes: data.length, crc32: crcOf(data) });
  }
  await zip.close();
  return new Blob(parts, { type: 'application/zip' });
}
