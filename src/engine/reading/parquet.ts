/** A Parquet file, one row group at a time. This module is loaded only when one is opened. */
import { parquetMetadataAsync, parquetReadObjects, parquetSchema } from 'hyparquet';
import { InputError, messageOf } from '../settings/problem';
import type { Reading } from './reading';
import { unreadFormat } from './signatures';
import { type Source, seekable } from './source';
import { checkSize, type Limit } from './unpack';

const CODECS = ['UNCOMPRESSED', 'SNAPPY'];

export interface ParquetFile {
  readonly rows: number;
  readonly columns: readonly { readonly name: string; readonly holds: 'lists' | 'numbers' | 'other' }[];
  /** The most values that one column has in one row group. */
  readonly largestGroup: number;
  groups(names: readonly string[]): AsyncIterable<Record<string, unknown>[]>;
}

function refuseDamaged(error: unknown): never {
  if (error instanceof InputError) throw error;
  throw new InputError({
    cause: `The Parquet file cannot be read (${messageOf(error)}).`,
    fix: 'Copy or save it again.',
  });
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
    chunks.reduce((sum, chunk) => sum + Number(chunk.total_uncompressed_size), 0),
    limit,
    true,
  );
  reading.format.push('Parquet');
  return {
    rows: Number(metadata.num_rows),
    largestGroup: chunks.reduce((most, chunk) => Math.max(most, Number(chunk.num_values)), 0),
    columns: parquetSchema(metadata).children.map(({ element: { name, type, converted_type, logical_type } }) => {
      const isList = converted_type === 'LIST' || logical_type?.type === 'LIST';
      return { name, holds: isList ? 'lists' : /INT|FLOAT|DOUBLE/.test(type ?? '') ? 'numbers' : 'other' };
    }),
    async *groups(names) {
      let rowStart = 0;
      for (const { num_rows } of metadata.row_groups) {
        const rowEnd = rowStart + Number(num_rows);
        yield await parquetReadObjects({ file, metadata, columns: [...names], rowStart, rowEnd }).catch(refuseDamaged);
        rowStart = rowEnd;
      }
    },
  };
}
