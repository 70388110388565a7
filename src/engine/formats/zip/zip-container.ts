/**
 * The records of a zip, around data that is passed on untouched. A zip library copies every byte twice and sums it on
 * the thread that writes, which takes longer than making the data.
 *
 * The header before each entry has its checksum and sizes, and Zip64 is used only where a number overflows its field.
 * BusyBox knows no Zip64, and a reader that cannot seek, such as Java's ZipInputStream, has only that header to go by.
 */
import { concatenate } from '../../reading/source';
import type { Checksum } from './crc32';

export type Packing = 'stored' | 'deflated';

const SIGNATURE = {
  header: 0x04034b50,
  record: 0x02014b50,
  zip64End: 0x06064b50,
  locator: 0x07064b50,
  end: 0x06054b50,
};
const VERSION = { plain: 20, zip64: 45 };
const MADE_ON_UNIX = 0x0300 + VERSION.zip64;
const NAME_IS_UTF8 = 0x0800;
const METHOD = { stored: 0, deflated: 8 };
/** 1 January 1980, so that the same design gives the same zip whenever and wherever it is made. */
export const FIXED_DATE = 0x0021_0000;
const ORDINARY_FILE = 0o100644 * 0x1_0000;
/** The largest value of a field of 16 or 32 bits says that the true value is in a Zip64 field. */
const [MAX_16, MAX_32] = [0xffff, 0xffff_ffff];

/** Each value, as a little-endian integer of that many bytes. */
function numbers(bytes: 2 | 4 | 8, ...values: number[]): Uint8Array {
  const result = new Uint8Array(bytes * values.length);
  for (const [place, value] of values.entries()) {
    for (let byte = 0, rest = value; byte < bytes; byte++, rest = Math.floor(rest / 256))
      result[place * bytes + byte] = rest % 256;
  }
  return result;
}

const NO_FIELD = new Uint8Array(0);
/** Padding that readers skip (the format's "growth hint"). It is as long as a Zip64 field with both sizes. */
const ROOM_FOR_ZIP64 = concatenate([numbers(2, 0xa220, 16, 0xa028, 12), new Uint8Array(12)]);

function zip64Field(values: readonly number[]): Uint8Array {
  return values.length === 0 ? NO_FIELD : concatenate([numbers(2, 1, 8 * values.length), numbers(8, ...values)]);
}

interface Entry extends Checksum {
  readonly name: Uint8Array;
  readonly packing: Packing;
  readonly packedBytes: number;
  /** Where the entry's header starts in the zip. */
  readonly offset: number;
}

const isLarge = ({ bytes, packedBytes }: Entry): boolean => Math.max(bytes, packedBytes) >= MAX_32;
const isFarIn = ({ offset }: Entry): boolean => offset >= MAX_32;

/** The fields that an entry's header and its record in the directory have in common. */
function commonFields(entry: Entry, extra: Uint8Array): Uint8Array[] {
  const version = isLarge(entry) || isFarIn(entry) ? VERSION.zip64 : VERSION.plain;
  const sizes = isLarge(entry) ? [MAX_32, MAX_32] : [entry.packedBytes, entry.bytes];
  return [
    numbers(2, version, NAME_IS_UTF8, METHOD[entry.packing]),
    numbers(4, FIXED_DATE, entry.crc32, ...sizes),
    numbers(2, entry.name.length, extra.length),
  ];
}

function headerOf(entry: Entry, padding: Uint8Array): Uint8Array {
  const extra = isLarge(entry) ? zip64Field([entry.bytes, entry.packedBytes]) : padding;
  return concatenate([numbers(4, SIGNATURE.header), ...commonFields(entry, extra), entry.name, extra]);
}

function directoryRecordOf(entry: Entry): Uint8Array {
  const largeSizes = isLarge(entry) ? [entry.bytes, entry.packedBytes] : [];
  const extra = zip64Field(isFarIn(entry) ? [...largeSizes, entry.offset] : largeSizes);
  const noCommentAndOneDisk = numbers(2, 0, 0, 0);
  return concatenate([
    numbers(4, SIGNATURE.record),
    numbers(2, MADE_ON_UNIX),
    ...commonFields(entry, extra),
    noCommentAndOneDisk,
    numbers(4, ORDINARY_FILE, Math.min(entry.offset, MAX_32)),
    entry.name,
    extra,
  ]);
}

/** The records that end a zip, and say where its directory is. */
function endOf(entries: number, start: number, size: number): Uint8Array {
  const shortCount = Math.min(entries, MAX_16);
  const plainEnd = [
    numbers(4, SIGNATURE.end),
    numbers(2, 0, 0, shortCount, shortCount),
    numbers(4, Math.min(size, MAX_32), Math.min(start, MAX_32)),
    numbers(2, 0),
  ];
  if (entries < MAX_16 && size < MAX_32 && start < MAX_32) return concatenate(plainEnd);
  const zip64End = [
    numbers(4, SIGNATURE.zip64End),
    numbers(8, 44),
    numbers(2, MADE_ON_UNIX, VERSION.zip64),
    numbers(4, 0, 0),
    numbers(8, entries, entries, size, start),
  ];
  const locator = [numbers(4, SIGNATURE.locator, 0), numbers(8, start + size), numbers(4, 1)];
  return concatenate([...zip64End, ...locator, ...plainEnd]);
}

export type Append = (bytes: Uint8Array) => void | Promise<void>;

/** Where a zip goes. Each call is done with its bytes when it returns. */
export interface ZipOutput {
  readonly append: Append;
  /** Replaces bytes that were appended earlier. */
  overwrite(position: number, bytes: Uint8Array): void | Promise<void>;
}

/** Only `addStreamed` needs an output that can overwrite. */
export class ZipContainer<Output extends Pick<ZipOutput, 'append'>> {
  private readonly directory: Uint8Array[] = [];
  private length = 0;

  constructor(
    private readonly output: Output,
    private readonly packing: Packing,
  ) {}

  /** Adds a file that is at hand in full. Its `data` is stored or deflated, as the zip is. */
  async add(path: string, data: Uint8Array, checksum: Checksum): Promise<void> {
    const entry = { ...this.emptyEntry(path), ...checksum, packedBytes: data.length };
    await this.append(headerOf(entry, NO_FIELD));
    await this.append(data);
    this.directory.push(directoryRecordOf(entry));
  }

  /** Adds a file of any size, whose data `write` appends as it is made, and then goes back to fill in its header. */
  async addStreamed(
    this: ZipContainer<ZipOutput>,
    path: string,
    write: (append: Append) => Promise<Checksum>,
  ): Promise<void> {
    const empty = this.emptyEntry(path);
    await this.append(headerOf(empty, ROOM_FOR_ZIP64));
    const start = this.length;
    const checksum = await write((data) => this.append(data));
    const entry = { ...empty, ...checksum, packedBytes: this.length - start };
    await this.output.overwrite(entry.offset, headerOf(entry, ROOM_FOR_ZIP64));
    this.directory.push(directoryRecordOf(entry));
  }

  /** Until this is appended, what was written is no zip. */
  async close(): Promise<void> {
    const start = this.length;
    await this.append(concatenate(this.directory));
    await this.append(endOf(this.directory.length, start, this.length - start));
  }

  private emptyEntry(path: string): Entry {
    const name = new TextEncoder().encode(path);
    return { name, packing: this.packing, offset: this.length, bytes: 0, crc32: 0, packedBytes: 0 };
  }

  private async append(bytes: Uint8Array): Promise<void> {
    this.length += bytes.length;
    if (bytes.length > 0) await this.output.append(bytes);
  }
}
