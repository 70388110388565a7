/** Parquet with the columns of the JSONL. */

import { ByteWriter, ParquetWriter } from 'hyparquet-writer';
import type { Batch, Batches } from '../../rows/batch';
import { NO_LOSS } from '../../rows/batch';
import { RowMeter } from '../../sequences/features';
import { labelsOf, type RowLayout } from './token-split';

const ROW_GROUP_TOKENS = 500_000;

type SchemaElement = ConstructorParameters<typeof ParquetWriter>[0]['schema'][number];

interface Column {
  readonly schema: readonly SchemaElement[];
  valueOf(batch: Batch, row: number): unknown;
}

const required = (name: string, rest: Partial<SchemaElement>): SchemaElement => ({
  name,
  repetition_type: 'REQUIRED',
  ...rest,
});

function columnsOf({ width, padding, padToken, labelled, features, vocabSize }: RowLayout): Column[] {
  const list = (name: string, filler: number, valuesOf: (batch: Batch, row: number) => Int32Array): Column => ({
    schema: [
      required(name, { converted_type: 'LIST', num_children: 1 }),
      { name: 'list', repetition_type: 'REPEATED', num_children: 1 },
      required('element', { type: 'INT32' }),
    ],
    valueOf(batch, row) {
      const values = Array.from(valuesOf(batch, row));
      return padding ? values.concat(new Array(width - values.length).fill(filler)) : values;
    },
  });
  const meter = new RowMeter();
  const featureFields = [
    ...['length', 'unique_tokens'].map((name) => required(name, { type: 'INT32' })),
    ...['repetition_ratio', 'entropy', 'complexity'].map((name) => required(name, { type: 'DOUBLE' })),
  ];
  const columns = [
    list('input_ids', padToken, (batch, row) => batch.tokensOf(row)),
    labelled && list('labels', NO_LOSS, labelsOf),
    padding && list('attention_mask', 0, (batch, row) => new Int32Array(batch.lengthOf(row)).fill(1)),
    padding && {
      schema: [required('original_length', { type: 'INT32' })],
      valueOf: (batch: Batch, row: number) => batch.lengthOf(row),
    },
    features && {
      schema: [required('features', { num_children: featureFields.length }), ...featureFields],
      valueOf: (batch: Batch, row: number) => meter.measure(batch.tokensOf(row)).features(vocabSize),
    },
  ];
  return columns.filter((column) => column !== false);
}

export async function* parquetChunks(batches: Batches, layout: RowLayout): AsyncIterable<Uint8Array> {
  const columns = columnsOf(layout);
  const bytes = new ByteWriter();
  const schema = [{ name: 'root', num_children: columns.length }, ...columns.flatMap((column) => column.schema)];
  const parquet = new ParquetWriter({ writer: bytes, schema, statistics: false, createdBy: 'tokenloom' });
  const take = (): Uint8Array => {
    const written = bytes.getBytes();
    bytes.index = 0;
    return written;
  };

  // Groups are cut by a count of rows, so that the bytes do not depend on how rows were batched.
  const groupRows = Math.ceil(ROW_GROUP_TOKENS / layout.width);
  const columnData = columns.map(({ schema: [{ name }] }) => ({ name, data: [] as unknown[], offsetIndex: false }));
  const writeGroup = async (): Promise<void> => {
    await parquet.write({ columnData, rowGroupSize: groupRows });
    for (const column of columnData) column.data = [];
  };
  for await (const batch of batches) {
    for (let row = 0; row < batch.rows; row++) {
      for (const [place, column] of columns.entries()) columnData[place].data.push(column.valueOf(batch, row));
      if (columnData[0].data.length === groupRows) await writeGroup();
    }
    yield take();
  }
  if (columnData[0].data.length > 0) await writeGroup();
  await parquet.finish();
  yield take();
}
