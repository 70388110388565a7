/** A Parquet file, one row group at a time. This module is loaded only when one is opened. */

import {
  type FileMetaData,
  type ParquetReadOptions,
  parquetMetadataAsync,
  parquetReadObjects,
  parquetSchema,
  type SchemaTree,
} from 'hyparquet';
import * as z from 'zod/mini';
import { sumOf } from '../arithmetic/sum';
import { messageOf } from '../settings/message-text';
import { InputError } from '../settings/problem';
import type { Reading } from './reading';
import { unreadFormat } from './signatures';
import { type Source, seekable } from './source';
import { checkSize, type Limit } from './unpack';

const CODECS = ['UNCOMPRESSED', 'SNAPPY'];

const rangeIndex = z.object({ name: z.nullable(z.string()), start: z.int(), step: z.int() });
const pandasMetadata = z.object({ index_columns: z.array(z.union([z.string(), rangeIndex])) });

/** An index of evenly spaced numbers, which pandas stores as a formula and not as a column. */
export type RangeIndex = z.output<typeof rangeIndex>;

interface ParquetColumn {
  readonly name: string;
  /** What the column holds. Only lists of numbers count as lists. */
  readonly holds: 'lists' | 'numbers' | 'other';
  /** Whether pandas stored its index in this column. */
  readonly isIndex: boolean;
}

type Decoding = Pick<ParquetReadOptions, 'metadata' | 'parsers' | 'utf8'>;

export interface ParquetFile {
  readonly rows: number;
  readonly columns: readonly ParquetColumn[];
  readonly rangeIndex?: RangeIndex;
  readonly metadata: FileMetaData;
  /** The most values that one column has in one row group. */
  readonly largestGroup: number;
  groups(names: readonly string[], decoding?: Decoding): AsyncIterable<Record<string, unknown>[]>;
}

function refuseDamaged(error: unknown): never {
  if (error instanceof InputError) throw error;
  throw new InputError({
    cause: `The Parquet file cannot be read (${messageOf(error)}).`,
    fix: 'Copy or save it again.',
  });
}

const endsInNumbers = ({ element, children }: SchemaTree): boolean =>
  children.length === 1 ? endsInNumbers(children[0]) : /INT|FLOAT|DOUBLE|BOOLEAN/.test(element.type ?? '');

function contentOf(column: SchemaTree): ParquetColumn['holds'] {
  const { type = '', converted_type, logical_type } = column.element;
  if (converted_type === 'LIST' || logical_type?.type === 'LIST') return endsInNumbers(column) ? 'lists' : 'other';
  return /INT|FLOAT|DOUBLE/.test(type) ? 'numbers' : 'other';
}

function pandasIndexOf({ key_value_metadata: entries }: FileMetaData): (string | RangeIndex)[] {
  try {
    return pandasMetadata.parse(JSON.parse(entries?.find(({ key }) => key === 'pandas')?.value ?? '')).index_columns;
  } catch {
    return [];
  }
}

export async function openParquet(packed: Source, limit: Limit, reading: Reading): Promise<ParquetFile> {
  const source = await seekable(packed);
  const file = {
    byteLength: source.size,
    slice: async (start: number, end = source.size) => new Uint8Array(await source.slice(start, end)).buffer,
  };
  const metadata = await parquetMetadataAsync(file).catch(refuseDamaged);
  const chunks = metadata.row_groups.flatMap(({ columns }) => columns.flatMap(({ meta_data }) => meta_data ?? []));
  const codec = chunks.find((chunk) => !CODECS.includes(chunk.codec))?.codec;
  if (codec) throw unreadFormat(`Parquet compressed with ${codec}`, 'Save it with compression="snappy".');
  checkSize(
    sumOf(chunks, (chunk) => Number(chunk.total_uncompressed_size)),
    limit,
    'unpacked',
  );
  reading.format.push('Parquet');
  const index = pandasIndexOf(metadata);
  return {
    metadata,
    rangeIndex: index.find((level) => typeof level !== 'string'),
    rows: Number(metadata.num_rows),
    largestGroup: chunks.reduce((most, chunk) => Math.max(most, Number(chunk.num_values)), 0),
    columns: parquetSchema(metadata).children.map((column) => {
      const { name } = column.element;
      return { name, holds: contentOf(column), isIndex: index.includes(name) };
    }),
    async *groups(names, decoding) {
      let rowStart = 0;
      for (const { num_rows } of metadata.row_groups) {
        const rowEnd = rowStart + Number(num_rows);
        const options = { file, metadata, ...decoding, columns: [...names], rowStart, rowEnd };
        yield await parquetReadObjects(options).catch(refuseDamaged);
        rowStart = rowEnd;
      }
    },
  };
}
