/** The rows of a scored task, in the two forms that shortcut rules learn from and are tested on. */

import { labelsOf } from '../../formats/rows/token-split';
import { NO_LOSS } from '../../rows/batch';
import type { Split } from '../../sequences/dataset';
import type { SplitPart } from '../../sequences/layout';
import { MARK } from '../../sequences/marks';

/** Training rows laid end to end. There may be 200,000 of them, so none is an object of its own. */
export interface TrainingRows {
  readonly tokens: Int32Array;
  /** The answer at each token, or NO_LOSS. */
  readonly labels: Int32Array;
  /** Row r is the tokens from `starts[r]` up to `starts[r + 1]`. */
  readonly starts: Int32Array;
}

/**
 * A row as a rule sees it in a test. For each scored position, the rule may read only the tokens before that position.
 */
export interface AskedRow {
  readonly tokens: Int32Array;
  /** The scored positions, in order. */
  readonly places: readonly number[];
  readonly part: Pick<SplitPart, 'generator' | 'test' | 'design'>;
}

export interface TestRows {
  readonly rows: readonly AskedRow[];
  /** The answers at the places of all rows, in order. */
  readonly answers: Int32Array;
}

export async function trainingRows(split: Split, count: number): Promise<TrainingRows> {
  const tokens = new Int32Array(count * split.width);
  const labels = new Int32Array(tokens.length);
  const starts = new Int32Array(count + 1);
  let end = 0;
  for await (const batch of split.batches(0, count)) {
    const { marks, answers } = batch;
    tokens.set(batch.tokens.subarray(0, batch.tokenCount), end);
    for (let row = 0; row < batch.rows; row++) {
      const [first, last, scoresAll] = [batch.starts[row], batch.starts[row + 1], batch.scoresAll[row]];
      // This is `labelsOf` without an array for each row. Nothing predicts a row's first token.
      for (let at = first; at < last; at++, end++) {
        const label = scoresAll ? tokens[end] : marks[at] === MARK.answer ? answers[at] : NO_LOSS;
        labels[end] = at > first ? label : NO_LOSS;
      }
      starts[batch.firstRow + row + 1] = end;
    }
  }
  return { tokens, labels, starts };
}

export async function testRows(split: Split, from: number, to: number): Promise<TestRows> {
  const rows: AskedRow[] = [];
  const answers: number[] = [];
  for await (const batch of split.batches(from, to)) {
    for (let row = 0; row < batch.rows; row++) {
      const labels = labelsOf(batch, row);
      const places: number[] = [];
      for (let place = 1; place < labels.length; place++) {
        if (labels[place] === NO_LOSS) continue;
        places.push(place);
        answers.push(labels[place]);
      }
      rows.push({ tokens: batch.tokensOf(row).slice(), places, part: split.partOf(batch.firstRow + row) });
    }
  }
  return { rows, answers: Int32Array.from(answers) };
}

/** The first answers of some training rows. Each list has an entry for every answer. */
export interface TrainingAnswers {
  readonly tokens: Int32Array;
  readonly values: Int32Array;
  /** Each answer's index in `tokens`. `places` has its position within its row. */
  readonly offsets: Int32Array;
  readonly places: Int32Array;
  /** For each answer, how many answers come before it in its row. */
  readonly turns: Int32Array;
}

export function firstAnswers({ tokens, labels, starts }: TrainingRows, most: number): TrainingAnswers {
  const room = Math.min(most, tokens.length);
  const [offsets, places, turns] = [new Int32Array(room), new Int32Array(room), new Int32Array(room)];
  let count = 0;
  for (let row = 0; row + 1 < starts.length && count < room; row++) {
    for (let at = starts[row], turn = 0; at < starts[row + 1] && count < room; at++) {
      if (labels[at] === NO_LOSS) continue;
      offsets[count] = at;
      places[count] = at - starts[row];
      turns[count++] = turn++;
    }
  }
  const values = offsets.subarray(0, count).map((offset) => labels[offset]);
  return { tokens, values, offsets, places, turns };
}
