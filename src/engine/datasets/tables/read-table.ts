/** Reads the user's own facts from a file with one row for each subject or for each fact. */
import type { Choices } from '../../reading/choices';
import { decodeWords } from '../../reading/decode';
import type { Grid } from '../../reading/grids/grid';
import { textGrid } from '../../reading/grids/text-grid';
import type { Reading } from '../../reading/reading';
import { bytesOf, type Source } from '../../reading/source';
import { type Limit, unpack } from '../../reading/unpack';
import { countOf } from '../../settings/numbers';
import { InputError } from '../../settings/problem';
import { graphOfTable, type TableGraph } from './table-facts';
import { tableOf } from './table-layout';

export const TABLE_LIMIT: Limit = { bytes: 30_000_000, fix: 'Give a part of the table.' };

const NOT_TABLES = {
  npy: 'a NumPy array',
  pt: 'a PyTorch file',
  zip: 'a zip of several files',
};

async function gridOf(file: Source, choices: Choices, reading: Reading): Promise<Grid> {
  const unpacked = await unpack(file, TABLE_LIMIT, reading);
  switch (unpacked.format) {
    case 'text':
    case 'binary':
      return textGrid(decodeWords(await bytesOf(unpacked.source), choices, reading), choices, reading);
    case 'xlsx':
      return (await import('../../reading/grids/xlsx')).xlsxGrid(unpacked, TABLE_LIMIT, choices, reading);
    case 'parquet':
      return (await import('../../reading/grids/parquet-grid')).parquetGrid(unpacked.source, TABLE_LIMIT, reading);
    default:
      throw new InputError({
        cause: `The file is ${NOT_TABLES[unpacked.format]}, so it is not read as a table.`,
        fix: 'Give one table as CSV, TSV, JSONL, N-Triples, Parquet or .xlsx.',
      });
  }
}

/** Reads a table as a graph, and records in `reading` how the file was understood. */
export async function readTable(file: Source, choices: Choices, reading: Reading): Promise<TableGraph> {
  return graphOfTable(tableOf(await gridOf(file, choices, reading), choices, reading), choices, reading);
}

export function describeGraph({ facts, settings: { subjects, relationships } }: TableGraph): string {
  return `${countOf(facts, 'fact')} of ${countOf(subjects, 'subject')} and ${countOf(relationships, 'relationship')}`;
}
