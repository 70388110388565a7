/** Cuts a split into shards, and names and sizes their files. */
import { sumOf } from '../../arithmetic/sum';
import type { Size } from '../../formats/bytes/content';
import type { TokenSplit } from '../../formats/rows/token-split';
import { spreadBefore } from '../../random/share';
import type { Batches } from '../../rows/batch';
import { countBytes, type FileGroup, fileOfRows, type PlannedFile, type Tally } from './plan';

const SAMPLED_TOKENS = 65_536;
/** A held-out row can take ten draws, so those splits have a smaller sample. */
const HELD_OUT_SAMPLE = { tokens: 8192, leastRows: 8 };
const MAX_MEASURED_TOKENS = 200_000_000;

export interface Shard {
  readonly from: number;
  readonly to: number;
  readonly rows: number;
}

export interface SplitFormat {
  pathOf(shard: number): string;
  header?(shard: Shard): Uint8Array | Promise<Uint8Array>;
  /** Writes some rows. Unless the format `needsWholeShard`, they may be any of the shard's, and each is written on its own. */
  encode(batches: Batches, shard: Shard, tally: Tally): AsyncIterable<Uint8Array>;
  readonly needsWholeShard?: boolean;
  /** The size of a file of some rows, where that does not depend on their tokens. */
  bytesOf?(rows: number): number;
  /** Whether to add the tokens to the manifest's counts. One format of a split does. */
  readonly counts?: boolean;
}

/** `train.jsonl`, or `train-00003-of-00016.jsonl` where there are several shards. */
export function shardName(stem: string, ending: string, shard: number, shards: number): string {
  const padded = (number: number): string => String(number).padStart(5, '0');
  return shards === 1 ? stem + ending : `${stem}-${padded(shard)}-of-${padded(shards)}${ending}`;
}

export function shardsOf({ rows, shards }: TokenSplit): Shard[] {
  return Array.from({ length: shards }, (_, shard) => {
    const [from, to] = [spreadBefore(shard, rows, shards), spreadBefore(shard + 1, rows, shards)];
    return { from, to, rows: to - from };
  });
}

async function* countingTokens(batches: Batches, tally: Tally, name: string): Batches {
  for await (const batch of batches) {
    tally[name] = (tally[name] ?? 0) + batch.tokenCount;
    yield batch;
  }
}

function sampledRowsOf({ name, width }: TokenSplit): number {
  const most = name === 'train' ? Infinity : Math.max(HELD_OUT_SAMPLE.leastRows, HELD_OUT_SAMPLE.tokens / width);
  return Math.ceil(Math.min(most, SAMPLED_TOKENS / width));
}

/** One file for each shard. Unless arithmetic gives their size, it is estimated by encoding the first rows. */
export function splitFiles(split: TokenSplit, format: SplitFormat): FileGroup {
  const { pathOf, header, encode, bytesOf, counts } = format;
  function fileOf(path: string, shard: Shard): PlannedFile {
    const file = fileOfRows(path, { ...shard, width: split.width }, async function* (from, to, tally) {
      if (header && from === shard.from) yield await header(shard);
      const batches = split.batches(from, to);
      yield* encode(counts ? countingTokens(batches, tally, `${split.name}_tokens`) : batches, shard, tally);
    });
    return format.needsWholeShard ? { path, chunks: file.chunks } : file;
  }
  const shards = shardsOf(split);
  const files = shards.map((shard, place) => fileOf(pathOf(place), shard));
  async function estimate(): Promise<Size> {
    if (bytesOf) return { bytes: sumOf(shards, ({ rows }) => bytesOf(rows)), exact: true };
    const rows = sampledRowsOf(split);
    if (rows >= split.rows) return countBytes(files);
    const { bytes } = await countBytes([fileOf('sample', { from: 0, to: rows, rows })]);
    return { bytes: Math.round((bytes / rows) * split.rows), exact: false };
  }
  return { files, estimate, measure: () => (!bytesOf && isMeasurable(split) ? countBytes(files) : estimate()) };
}

export function isMeasurable({ rows, width }: TokenSplit): boolean {
  return rows * width <= MAX_MEASURED_TOKENS;
}
