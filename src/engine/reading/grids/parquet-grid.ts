/** A Parquet file as a grid in which each cell has its exact value. This module is loaded only when one is opened. */
import { parquetSchema, type SchemaElement, type SchemaTree } from 'hyparquet';
import { isRecord } from '../../settings/is-record';
import { openParquet } from '../parquet';
import type { Reading } from '../reading';
import type { Source } from '../source';
import type { Limit } from '../unpack';
import { checkCells, type Grid } from './grid';
import { type Fields, gridOfRecords, type NumberedRecord } from './record-grid';
import { clockText, dateText, NANOSECONDS } from './times';

const NANOSECONDS_IN_A_DAY = 86_400_000_000_000n;
const FLOAT32_DIGITS = [1, 2, 3, 4, 5, 6, 7, 8, 9];

/** The library's own parsers give dates, which have no digits below the millisecond. */
const PARSERS = {
  timestampFromMilliseconds: (time: bigint) => dateText(time * NANOSECONDS.MILLIS),
  timestampFromMicroseconds: (time: bigint) => dateText(time * NANOSECONDS.MICROS),
  timestampFromNanoseconds: dateText,
  dateFromDays: (days: number) => dateText(BigInt(days) * NANOSECONDS_IN_A_DAY),
};

const isDecimal = ({ converted_type, logical_type }: SchemaElement): boolean =>
  converted_type === 'DECIMAL' || logical_type?.type === 'DECIMAL';

/** The library would turn a decimal into a floating-point number, so it is told only of the stored integer. */
const asStored = (element: SchemaElement): SchemaElement =>
  isDecimal(element) ? { ...element, converted_type: undefined, logical_type: undefined } : element;

const hexOf = (bytes: Uint8Array): string => Array.from(bytes, (byte) => byte.toString(16).padStart(2, '0')).join('');

/** A decimal is an integer, or its bytes in two's complement, with the point `scale` digits from its end. */
function decimalText(stored: number | bigint | Uint8Array, scale: number): string {
  const integer =
    stored instanceof Uint8Array ? BigInt.asIntN(8 * stored.length, BigInt(`0x0${hexOf(stored)}`)) : BigInt(stored);
  const digits = String(integer < 0n ? -integer : integer).padStart(scale + 1, '0');
  const point = digits.length - scale;
  const fraction = `.${digits.slice(point)}`.replace(/\.?0*$/, '');
  return `${integer < 0n ? '-' : ''}${digits.slice(0, point)}${fraction}`;
}

/** The shortest number that has these 32 bits: 19.99, and not 19.989999771118164. */
function float32Text(value: number): string {
  const digits = Number.isInteger(value)
    ? undefined
    : FLOAT32_DIGITS.find((count) => Math.fround(Number(value.toPrecision(count))) === value);
  return String(digits ? Number(value.toPrecision(digits)) : value);
}

function bytesText(bytes: Uint8Array): string {
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes);
  } catch {
    return `0x${hexOf(bytes)}`;
  }
}

function fieldsOf(record: Record<string, unknown>, { children }: SchemaTree): Fields {
  return new Map(children.map((child) => [child.element.name, exactValue(record[child.element.name], child)]));
}

function exactValue(value: unknown, column: SchemaTree): unknown {
  const { element } = column;
  const { type, converted_type: converted, logical_type: logical } = element;
  if (value === null || value === undefined || Number.isNaN(value)) return null;
  const isStored = typeof value === 'number' || typeof value === 'bigint' || value instanceof Uint8Array;
  if (!isStored) return isRecord(value) && !type && !converted && !logical ? fieldsOf(value, column) : value;
  if (isDecimal(element)) return decimalText(value, logical?.type === 'DECIMAL' ? logical.scale : (element.scale ?? 0));
  if (value instanceof Uint8Array) return bytesText(value);
  if (logical?.type === 'TIME') return clockText(BigInt(value) * NANOSECONDS[logical.unit]);
  return type === 'FLOAT' ? float32Text(Number(value)) : String(value);
}

export async function parquetGrid(source: Source, limit: Limit, reading: Reading): Promise<Grid> {
  const {
    rows,
    columns,
    largestGroup,
    metadata,
    rangeIndex: range,
    groups,
  } = await openParquet(source, limit, reading);
  const names = columns.map(({ name }) => name);
  checkCells(Math.max(rows * names.length, largestGroup));
  // A range from 0 only numbers the rows. Any other was a column of IDs before it became the index.
  const ids = range?.name && !names.includes(range.name) && (range.start !== 0 || range.step !== 1) ? range : undefined;
  const schema = parquetSchema(metadata);
  const decoding = { metadata: { ...metadata, schema: metadata.schema.map(asStored) }, parsers: PARSERS, utf8: false };
  const records: NumberedRecord[] = [];
  for await (const group of groups(names, decoding)) {
    for (const record of group) {
      const fields = new Map(fieldsOf(record, schema));
      if (ids?.name) fields.set(ids.name, String(ids.start + records.length * ids.step));
      records.push({ row: records.length + 1, fields });
    }
  }
  const index = new Set(columns.filter(({ isIndex }) => isIndex).map(({ name }) => name));
  return gridOfRecords(records, (name) =>
    name === ids?.name ? { isIndex: true, isDerived: true } : { isIndex: index.has(name) },
  );
}
