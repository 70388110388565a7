/** What every order of the corpus can do. */

/** Which sentence stands in each row of the corpus. */
export interface CorpusOrder {
  /** Fills `ids` with the sentence IDs of the rows from `firstRow` on. */
  fill(ids: Float64Array, firstRow: number): void;
  /** The first row of a shard; for one past the last shard, the number of rows. */
  shardStart(shard: number): number;
}
