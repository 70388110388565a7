import { Uint8ArrayReader, Uint8ArrayWriter, ZipWriter } from '@zip.js/zip.js/lib/zip-core.js';
import { expect, it } from 'vitest';
import { readExistingDataset } from '../datasets/existing-dataset';
import { ZIP_OPTIONS } from '../formats/zip/zip-stream';
import { readWhole } from './archive';
import { sourceOfBytes } from './source';
import { zipArchive } from './zip-archive';

const PATH = 'metadata/args.json';

/** Ten megabytes of zeros, in a zip that declares another size for them. */
async function zipDeclaring(size) {
  const writer = new ZipWriter(new Uint8ArrayWriter(), { ...ZIP_OPTIONS, zip64: false });
  await writer.add(PATH, new Uint8ArrayReader(new Uint8Array(10_000_000)));
  const bytes = Buffer.from(await writer.close());
  bytes.writeUInt32LE(size, bytes.lastIndexOf('PK\x01\x02') + 24);
  return zipArchive(sourceOfBytes('large.zip', bytes));
}

it('stops reading an entry that expands past its declared size', async () => {
  expect(await readWhole(await zipDeclaring(10_000_000), PATH)).toHaveLength(10_000_000);
  await expect(readWhole(await zipDeclaring(100), PATH)).rejects.toThrow(/larger than the zip says|uncompressed size/);
});

it('refuses metadata that is declared huge without reading it', async () => {
  await expect(readExistingDataset(await zipDeclaring(4e9))).rejects.toThrow(/larger than the limit of 200 MB/);
});
