import type { Size } from '../formats/content';
import type { Batches } from '../sequences/batch';
import { countBytes, type FileGroup, type Tally } from './plan';

const SAMPLED_TOKENS = 65_536;
const MAX_MEASURED_TOKENS = 200_000_000;

/** Rows of tokens that are cut into shards. */
export interface ShardedRows {
  readonly rows: number;
  readonly shards: number;
  /** No row is longer. */
  readonly width: number;
  shardStart(shard: number): number;
  batches(from: number, to: number): Batches;
}

/** Turns the rows of one shard into a file. */
export type Encoder = (batches: Batches, tally: Tally, rows: number) => AsyncIterable<Uint8Array>;

/** `train.jsonl`, or `train-00003-of-00016.jsonl` where there are several shards. */
export function shardName(stem: string, ending: string, shard: number, shards: number): string {
  const padded = (number: number): string => String(number).padStart(5, '0');
  return shards === 1 ? stem + ending : `${stem}-${padded(shard)}-of-${padded(shards)}${ending}`;
}

/** One file for each shard. Their size is estimated by encoding the first rows. */
export function splitFiles(split: ShardedRows, stem: string, ending: string, encode: Encoder): FileGroup {
  const fileOf = (path: string, from: number, to: number) => ({
    path,
    chunks: (tally: Tally) => encode(split.batches(from, to), tally, to - from),
  });
  const files = Array.from({ length: split.shards }, (_, shard) =>
    fileOf(shardName(stem, ending, shard, split.shards), split.shardStart(shard), split.shardStart(shard + 1)),
  );
  async function estimate(): Promise<Size> {
    const sampled = Math.ceil(SAMPLED_TOKENS / split.width);
    if (sampled >= split.rows) return countBytes(files);
    const { bytes } = await countBytes([fileOf('sample', 0, sampled)]);
    return { bytes: Math.round((bytes / sampled) * split.rows), exact: false };
  }
  return {
    files,
    estimate,
    measure: () => (split.rows * split.width <= MAX_MEASURED_TOKENS ? countBytes(files) : estimate()),
  };
}

/** The same batches, with their tokens added to a tally. */
export async function* countingTokens(batches: Batches, tally: Tally, name: string): Batches {
  for await (const batch of batches) {
    tally[name] = (tally[name] ?? 0) + batch.tokenCount;
    yield batch;
  }
}
