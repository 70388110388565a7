import { BlobWriter, ZipWriter } from '@zip.js/zip.js/lib/zip-core.js';
import type { Content } from '../engine/formats/content';
import { streamOfChunks, ZIP_OPTIONS } from '../engine/formats/zip-stream';

/** A stored zip of files that fit in memory. */
export async function zipOf(files: Readonly<Record<string, Content>>): Promise<Blob> {
  const zip = new ZipWriter(new BlobWriter('application/zip'), { ...ZIP_OPTIONS, level: 0 });
  for (const [path, content] of Object.entries(files)) await zip.add(path, streamOfChunks(content.chunks()));
  return zip.close();
}
