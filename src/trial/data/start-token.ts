/**
 * A saved model of facts names the end-of-text token as its start token. Some tools put it before every prompt and
 * others never do, so the model is trained on rows of both kinds.
 */

import { END_OF_TEXT } from '../../engine/facts/language/language';
import { NO_LOSS } from '../../engine/rows/batch';
import type { TrialRow } from './trial-data';

/** The share of training rows that begin with the start token. */
export const STARTED_SHARE = 1 / 2;

/** Changes every other row of a batch. The step decides which, so that batches of one row alternate too. */
export function everyOther<Item>(step: number, rows: readonly Item[], change: (row: Item) => Item): Item[] {
  return rows.map((row, place) => ((step + place) % 2 === 1 ? change(row) : row));
}

function prefixed(first: number, rest: Int32Array): Int32Array {
  const values = new Int32Array(1 + rest.length).fill(first, 0, 1);
  values.set(rest, 1);
  return values;
}

/** The end-of-text token moves from the passage's end to its start, so the row is no longer and costs no more. */
export function passageAfterStart(tokens: Int32Array): Int32Array {
  return prefixed(END_OF_TEXT, tokens.subarray(0, -1));
}

export function answerAfterStart({ tokens, labels }: TrialRow): TrialRow {
  return { tokens: prefixed(END_OF_TEXT, tokens), labels: prefixed(NO_LOSS, labels) };
}
