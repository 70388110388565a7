/** The corpus as passages that belong together: single sentences if it is shuffled, and otherwise biographies. */

import type { FactsDataset } from '../dataset';
import { orderOf } from './corpus-order';

export interface Passages {
  readonly count: number;
  /** No passage has more tokens. */
  readonly width: number;
  at(index: number): Int32Array;
}

/** The most statements that a biography has. */
export function longestBiography({ counts, table }: FactsDataset): number {
  return table.widest * (counts.nestedSubjects > 0 ? 2 : 1);
}

/** A biography takes along the loose sentences that follow it in the corpus. */
export function passagesOf(dataset: FactsDataset): Passages {
  const { design, counts, corpus, totals } = dataset;
  const count = design.shuffle ? counts.sentences : counts.biographies;
  const sentences = design.shuffle ? 1 : longestBiography(dataset) + Math.ceil(dataset.index.looseCount / count);
  // No shard cuts a passage, so with a shard for each, the shards start where the passages do.
  const starts = orderOf({ ...dataset, counts: { ...counts, shards: count } });
  return {
    count,
    width: sentences * totals.max_length,
    at(index) {
      const first = starts.shardStart(index);
      const rows = starts.shardStart(index + 1) - first;
      const tokens = new Int32Array(rows * dataset.language.maxTokens);
      return tokens.subarray(0, corpus.fill(tokens, first, rows));
    },
  };
}
