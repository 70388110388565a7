import { Readable } from 'node:stream';
import { expect, it } from 'vitest';
import yauzl from 'yauzl';
import { ZipContainer } from './zip-container';

const MAX_32 = 0xffff_ffff;
const ZEROS = new Uint8Array(2 ** 26);
/** The published check value of CRC-32. */
const DIGITS = { data: Buffer.from('123456789'), checksum: { bytes: 9, crc32: 0xcbf43926 } };
const ZIP64_END = Buffer.from('PK\x06\x06', 'latin1');

/** A zip in memory that keeps no run of `ZEROS`, and so can be gigabytes long. */
class SparseZip extends yauzl.RandomAccessReader {
  size = 0;
  writes = [];

  append(bytes) {
    this.overwrite(this.size, bytes);
    this.size += bytes.length;
  }

  overwrite(position, bytes) {
    if (bytes.buffer !== ZEROS.buffer) this.writes.push([position, Buffer.from(bytes)]);
  }

  slice(from, to) {
    const result = Buffer.alloc(to - from);
    for (const [at, bytes] of this.writes) {
      if (at < to && at + bytes.length > from) bytes.copy(result, Math.max(0, at - from), Math.max(0, from - at));
    }
    return result;
  }

  _readStreamForRange(from, to) {
    return Readable.from([this.slice(from, to)]);
  }
}

const hasZip64 = (fields) => fields.some(({ id }) => id === 1);

/** What a reader that cannot seek learns from the header before an entry. */
function fromHeader(header) {
  const zip64 = yauzl.parseExtraFields(header.extraField).find(({ id }) => id === 1)?.data;
  const sizes = zip64
    ? [0, 8].map((at) => Number(zip64.readBigUInt64LE(at)))
    : [header.uncompressedSize, header.compressedSize];
  return { sizes, crc32: header.crc32, isZip64: Boolean(zip64), hasDescriptor: (header.generalPurposeBitFlag & 8) > 0 };
}

async function entriesOf(output) {
  const zip = await yauzl.fromRandomAccessReaderPromise(output, output.size, { autoClose: false });
  const entries = [];
  for await (const entry of zip.eachEntry()) {
    const header = fromHeader(await zip.readLocalFileHeaderPromise(entry));
    const sizes = [entry.uncompressedSize, entry.compressedSize];
    expect(header).toMatchObject({ sizes, crc32: entry.crc32, hasDescriptor: false });
    entries.push({ ...header, isZip64InDirectory: hasZip64(entry.extraFields) });
  }
  return entries;
}

it('a small zip has no Zip64, and its headers tell all', async () => {
  const output = new SparseZip();
  const zip = new ZipContainer(output, 'stored');
  await zip.add('whole', DIGITS.data, DIGITS.checksum);
  await zip.addStreamed('streamed', async (append) => {
    await append(DIGITS.data);
    return DIGITS.checksum;
  });
  await zip.close();
  const plain = { isZip64: false, isZip64InDirectory: false, crc32: DIGITS.checksum.crc32, sizes: [9, 9] };
  expect(await entriesOf(output)).toMatchObject([plain, plain]);
  expect(output.slice(0, output.size).includes(ZIP64_END)).toBe(false);
});

it.each([
  ['stored', MAX_32 - 1, MAX_32 - 1, { large: false, far: true }],
  ['stored', MAX_32, MAX_32, { large: true, far: true }],
  ['stored', 5e9, 5e9, { large: true, far: true }],
  ['deflated', 5e9, 1e9, { large: true, far: false }],
  ['deflated', MAX_32 - 1, MAX_32 + 9, { large: true, far: true }],
])(
  'around a %s entry of %d bytes in %d, only what overflows is in Zip64',
  async (packing, bytes, packed, { large, far }) => {
    const output = new SparseZip();
    const zip = new ZipContainer(output, packing);
    await zip.add('before', DIGITS.data, DIGITS.checksum);
    await zip.addStreamed('large', async (append) => {
      for (let left = packed; left > 0; left -= ZEROS.length) await append(ZEROS.subarray(0, left));
      return { bytes, crc32: 1 };
    });
    await zip.add('after', DIGITS.data, DIGITS.checksum);
    await zip.close();
    expect(await entriesOf(output)).toMatchObject([
      { isZip64: false, isZip64InDirectory: false },
      { isZip64: large, isZip64InDirectory: large, sizes: [bytes, packed] },
      { isZip64: false, isZip64InDirectory: far },
    ]);
    expect(output.slice(output.size - 200, output.size).includes(ZIP64_END)).toBe(far);
  },
);
