/** The files of each format. The libraries for pt and Parquet are loaded only when those are written. */

import { ByteWriter } from '../../formats/bytes/byte-writer';
import { jsonContent, type Size } from '../../formats/bytes/content';
import { columnsOf, flatTokens, INTEGER_BYTES, integerChunks } from '../../formats/rows/arrays';
import { idLines, JsonlWriter } from '../../formats/rows/jsonl';
import { CHUNK_HEADER_BYTES, chunkHeader, chunkName, litdataIndex, litdataType } from '../../formats/rows/litdata';
import { nanoGptMeta } from '../../formats/rows/nanogpt';
import { NPY_HEADER_BYTES, npyHeader } from '../../formats/rows/npy';
import type { TokenSplit } from '../../formats/rows/token-split';
import type { Batches } from '../../rows/batch';
import { type RowFormat, UINT16_IDS } from '../../settings/formats';
import { contentGroups, countBytes, type FileGroup } from './plan';
import { isMeasurable, type Shard, shardName, shardsOf, splitFiles } from './split-files';

const LITDATA_CHUNK_TOKENS = 16_000_000;
const MAX_LITDATA_CHUNKS = 100_000;

/** With `counts`, one of the groups adds the split's tokens to the manifest. */
type FormatFiles = (split: TokenSplit, counts: boolean) => FileGroup[];

const named =
  (split: TokenSplit, ending: string) =>
  (shard: number): string =>
    shardName(split.name, ending, shard, split.shards);

const text: FormatFiles = (split, counts) => {
  const writer = new ByteWriter();
  async function* encode(batches: Batches): AsyncIterable<Uint8Array> {
    for await (const batch of batches) yield idLines(batch, split.vocabSize, writer);
  }
  return [splitFiles(split, { pathOf: named(split, '.txt'), counts, encode })];
};

const jsonl: FormatFiles = (split, counts) => {
  let writer: JsonlWriter | undefined;
  async function* encode(batches: Batches): AsyncIterable<Uint8Array> {
    writer ??= new JsonlWriter(split);
    for await (const batch of batches) yield writer.writeBatch(batch);
  }
  return [splitFiles(split, { pathOf: named(split, '.jsonl'), counts, encode })];
};

const npy: FormatFiles = (split, counts) =>
  columnsOf(split).map(({ suffix, rowShape, valuesOf }) => {
    const type = suffix !== '' ? 'int32' : split.vocabSize <= UINT16_IDS ? 'uint16' : 'uint32';
    return splitFiles(split, {
      pathOf: named(split, `${suffix}.npy`),
      counts: counts && suffix === '',
      bytesOf: (rows) => NPY_HEADER_BYTES + rows * (rowShape[0] ?? 1) * INTEGER_BYTES[type],
      header: ({ rows }) => npyHeader(type, [rows, ...rowShape]),
      encode: (batches) => integerChunks(batches, valuesOf, type),
    });
  });

const bin: FormatFiles = (split, counts) => [
  splitFiles(split, {
    pathOf: named(split, '.bin'),
    counts,
    bytesOf: split.ragged ? undefined : (rows) => rows * split.width * INTEGER_BYTES.uint16,
    encode: (batches) => integerChunks(batches, flatTokens, 'uint16'),
  }),
  ...(split.name === 'train' ? contentGroups({ 'meta.pkl': nanoGptMeta(split) }) : []),
];

const pt: FormatFiles = (split, counts) => {
  const metadata = shardsOf(split).map(({ rows }, shard) => [
    named(split, '_metadata.json')(shard),
    jsonContent({ vocab_size: split.vocabSize, seq_length: split.width, num_samples: rows, seed: split.seed }),
  ]);
  const tensors = columnsOf(split).map(({ suffix, rowShape, valuesOf }) =>
    splitFiles(split, {
      pathOf: named(split, `${suffix}.pt`),
      counts: counts && suffix === '',
      needsWholeShard: true,
      async *encode(batches, { rows }) {
        const { ptChunks } = await import('../../formats/rows/pt');
        yield* ptChunks([rows, ...rowShape], integerChunks(batches, valuesOf, 'int64'));
      },
    }),
  );
  return [...tensors, ...contentGroups(Object.fromEntries(metadata))];
};

const parquet: FormatFiles = (split, counts) => [
  splitFiles(split, {
    pathOf: named(split, '.parquet'),
    counts,
    needsWholeShard: true,
    async *encode(batches) {
      yield* (await import('../../formats/rows/parquet')).parquetChunks(batches, split);
    },
  }),
];

/** A chunk's header and the index need token counts first. Where rows differ in length, that takes another pass. */
const litdata: FormatFiles = (whole, counts) => {
  const split = {
    ...whole,
    shards: Math.min(whole.rows, MAX_LITDATA_CHUNKS, Math.ceil((whole.rows * whole.width) / LITDATA_CHUNK_TOKENS)),
  };
  const type = litdataType(split.vocabSize);
  async function tokensOf({ from, to, rows }: Shard): Promise<number> {
    if (!split.ragged) return rows * split.width;
    let tokens = 0;
    for await (const batch of split.batches(from, to)) tokens += batch.tokenCount;
    return tokens;
  }
  const chunks = splitFiles(split, {
    pathOf: (chunk) => `litdata/${split.name}/${chunkName(chunk)}`,
    counts,
    bytesOf: split.ragged ? undefined : (rows) => CHUNK_HEADER_BYTES + rows * split.width * INTEGER_BYTES[type],
    header: async (shard) => chunkHeader((await tokensOf(shard)) * INTEGER_BYTES[type]),
    encode: (batches) => integerChunks(batches, flatTokens, type),
  });

  async function* indexChunks(): AsyncIterable<Uint8Array> {
    const tokens: number[] = [];
    for (const shard of shardsOf(split)) {
      tokens.push(await tokensOf(shard));
      // Counting can take minutes, and a run can be stopped only between chunks.
      yield new Uint8Array(0);
    }
    yield* jsonContent(litdataIndex(tokens, split.vocabSize)).chunks();
  }
  const files = [{ path: `litdata/${split.name}/index.json`, chunks: indexChunks }];
  const estimate = (): Size => {
    const full = shardsOf(split).map(({ rows }) => rows * split.width);
    return { bytes: jsonContent(litdataIndex(full, split.vocabSize)).estimate().bytes, exact: !split.ragged };
  };
  return [
    chunks,
    { files, estimate, measure: () => (split.ragged && isMeasurable(split) ? countBytes(files) : estimate()) },
  ];
};

const FORMAT_FILES: Record<RowFormat, FormatFiles> = { text, jsonl, npy, bin, pt, parquet, litdata };

export function formatGroups(
  formats: readonly RowFormat[],
  splits: readonly TokenSplit[],
  counts: boolean,
): FileGroup[] {
  return formats.flatMap((format, place) =>
    splits
      .flatMap((split) => FORMAT_FILES[format](split, counts && place === 0))
      .map((group) => ({ ...group, format })),
  );
}
