/** What all sources of rows have in common, whether they are the corpus or a file of probes. */

/** Rows that can be written as tokens, from any row on. */
export interface TokenRows {
  /** Writes `count` rows, which need up to MAX_SENTENCE_TOKENS each, and returns the number of tokens. */
  fill(tokens: Int32Array, firstRow: number, count: number): number;
}

/** Which sentence stands in each row of the corpus. */
export interface CorpusOrder {
  /** Fills `ids` with the sentence IDs of the rows from `firstRow` on. */
  fill(ids: Float64Array, firstRow: number): void;
  /** The first row of a shard; for one past the last shard, the number of rows. */
  shardStart(shard: number): number;
}
