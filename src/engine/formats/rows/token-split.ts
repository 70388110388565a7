/** A split as every row format takes it: batches of tokens, and what is known about their rows. */
import type { Batch, Batches } from '../../rows/batch';
import { NO_LOSS } from '../../rows/batch';
import { MARK } from '../../sequences/marks';

/** What every row of a file has, besides its tokens. */
export interface RowLayout {
  readonly vocabSize: number;
  /** The length of the longest row. */
  readonly width: number;
  readonly padToken: number;
  /** Whether rows may be shorter than the width. */
  readonly ragged: boolean;
  /** Whether only the positions marked as answers are scored. */
  readonly labelled: boolean;
  /** Whether JSONL and Parquet pad their rows, and add `attention_mask` and `original_length`. */
  readonly padding: boolean;
  readonly features: boolean;
}

/** Rows of tokens, of facts or of sequences, as every format takes them. */
export interface TokenSplit extends RowLayout {
  readonly name: string;
  readonly rows: number;
  readonly shards: number;
  readonly seed: number;
  /** The token that a model starts from when it is given no prompt. */
  readonly startToken: number;
  /** A token's text, with the space before it. */
  spell(token: number): string;
  batches(from: number, to: number): Batches;
}

export function labelsOf(batch: Batch, row: number): Int32Array {
  if (batch.scoresAll[row]) return batch.tokensOf(row).slice();
  const marks = batch.marksOf(row);
  return batch.answersOf(row).map((answer, place) => (marks[place] === MARK.answer ? answer : NO_LOSS));
}
