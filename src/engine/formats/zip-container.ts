/**
 * The records of a Zip64 archive, around data that is passed on untouched. A zip library copies every byte twice and
 * sums it on the thread that writes, which takes longer than making the data. Sizes and checksums follow each entry.
 */
import { concatenate } from '../reading/source';

const VERSION = 45;
const MADE_ON_UNIX = 0x0300;
const SIZES_FOLLOW_AND_UTF8 = 0x0808;
const [STORED, DEFLATED] = [0, 8];
/** 1 January 1980, so that the same design gives the same zip whenever and wherever it is made. */
export const FIXED_DATE = 0x0021_0000;
const ORDINARY_FILE = 0o100644 * 0x1_0000;
/** In a field of 16 or 32 bits: the value is in a Zip64 field. */
const [SEE_ZIP64_SHORT, SEE_ZIP64] = [0xffff, 0xffff_ffff];

/** Each value, as a little-endian integer of that many bytes. */
function numbers(bytes: 2 | 4 | 8, ...values: number[]): Uint8Array {
  const result = new Uint8Array(bytes * values.length);
  for (const [place, value] of values.entries()) {
    for (let byte = 0, rest = value; byte < bytes; byte++, rest = Math.floor(rest / 256))
      result[place * bytes + byte] = rest % 256;
  }
  return result;
}

const zip64Field = (...values: number[]): Uint8Array =>
  concatenate([numbers(2, 1, 8 * values.length), numbers(8, ...values)]);

/** Of an entry's data before any compression. */
export interface Unpacked {
  readonly bytes: number;
  readonly crc32: number;
}

export type Append = (bytes: Uint8Array) => void | Promise<void>;

export class ZipContainer {
  private readonly directory: Uint8Array[] = [];
  private length = 0;

  constructor(
    private readonly output: Append,
    private readonly isDeflated: boolean,
  ) {}

  /** `write` appends the entry's data, stored or deflated as the zip is. */
  async add(path: string, write: (append: Append) => Promise<Unpacked>): Promise<void> {
    const name = new TextEncoder().encode(path);
    const describe = (crc32: number, extra: Uint8Array): Uint8Array[] => [
      numbers(2, VERSION, SIZES_FOLLOW_AND_UTF8, this.isDeflated ? DEFLATED : STORED),
      numbers(4, FIXED_DATE, crc32, SEE_ZIP64, SEE_ZIP64),
      numbers(2, name.length, extra.length),
    ];
    const offset = this.length;
    const unknown = zip64Field(0, 0);
    await this.append(concatenate([numbers(4, 0x04034b50), ...describe(0, unknown), name, unknown]));

    const start = this.length;
    const { bytes, crc32 } = await write((data) => this.append(data));
    const packedBytes = this.length - start;
    await this.append(concatenate([numbers(4, 0x08074b50, crc32), numbers(8, packedBytes, bytes)]));

    const sizes = zip64Field(bytes, packedBytes, ...(offset < SEE_ZIP64 ? [] : [offset]));
    const noCommentAndOneDisk = numbers(2, 0, 0, 0);
    const place = numbers(4, ORDINARY_FILE, Math.min(offset, SEE_ZIP64));
    const signature = [numbers(4, 0x02014b50), numbers(2, MADE_ON_UNIX)];
    this.directory.push(
      concatenate([...signature, ...describe(crc32, sizes), noCommentAndOneDisk, place, name, sizes]),
    );
  }

  /** Until this is appended, what was written is no zip. */
  async close(): Promise<void> {
    const [start, entries] = [this.length, this.directory.length];
    await this.append(concatenate(this.directory));
    const end = this.length;
    const zip64End = [numbers(4, 0x06064b50), numbers(8, 44), numbers(2, VERSION, VERSION), numbers(4, 0, 0)];
    const locator = [numbers(4, 0x07064b50, 0), numbers(8, end), numbers(4, 1)];
    const plainEnd = [numbers(4, 0x06054b50), numbers(2, ...Array(8).fill(SEE_ZIP64_SHORT), 0)];
    const totals = numbers(8, entries, entries, end - start, start);
    await this.append(concatenate([...zip64End, totals, ...locator, ...plainEnd]));
  }

  private async append(bytes: Uint8Array): Promise<void> {
    this.length += bytes.length;
    if (bytes.length > 0) await this.output(bytes);
  }
}
