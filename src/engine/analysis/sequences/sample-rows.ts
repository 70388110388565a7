/** Single rows of sequences, in the shape that the page shows them in. */
import type { Batch } from '../../rows/batch';
import type { SequencesDataset } from '../../sequences/dataset';
import { showsAnswersIn } from '../../sequences/generator';
import type { SplitPart } from '../../sequences/layout';
import { MARK } from '../../sequences/marks';
import type { TraceRun } from '../charts/chart';
import { type Origin, originsOf } from './origins';

export interface SampleRow {
  readonly row: number;
  readonly length: number;
  /** The first tokens of the row, in runs of the same mark. */
  readonly runs: readonly TraceRun[];
  /** The generator that wrote the row, if the design is a mixture. */
  readonly writer?: Origin;
}

export type RowSource = Pick<SplitPart, 'generator' | 'test' | 'design'>;

export function tokenFormatterOf({ generator, design }: RowSource): (token: number) => string {
  return (token) => generator?.wordOf?.(design, token) ?? String(token);
}

/**
 * The first `most` tokens of a batch's row. `source` is the generator that wrote it, and is absent for a user's file.
 */
export function sampleOf(batch: Batch, row: number, most: number, source?: RowSource): SampleRow {
  const wordOf = source ? tokenFormatterOf(source) : String;
  const hides = source?.generator && !showsAnswersIn(source.generator, source.design);
  const [tokens, marks, answers] = [batch.tokensOf(row), batch.marksOf(row), batch.answersOf(row)];
  const runs: (TraceRun & { words: string[] })[] = [];
  for (const [start, token] of tokens.subarray(0, most).entries()) {
    const mark = marks[start];
    if (mark === MARK.answer) {
      const word = hides || answers[start] !== token ? `${wordOf(token)}[${wordOf(answers[start])}]` : wordOf(token);
      runs.push({
        start,
        mark,
        words: [word],
        answer: wordOf(answers[start]),
        reason: source && (source.test ?? source.generator)?.explain?.(source.design, { tokens, answers }, start),
      });
    } else if (runs.at(-1)?.mark === mark) runs[runs.length - 1].words.push(wordOf(token));
    else runs.push({ start, mark, words: [wordOf(token)] });
  }
  return { row: batch.firstRow + row, length: tokens.length, runs };
}

export async function sampleRows(
  { splits }: SequencesDataset,
  name: string,
  first: number,
  count: number,
  most: number,
): Promise<SampleRow[]> {
  const split = splits.find((candidate) => candidate.name === name) ?? splits[0];
  const samples: SampleRow[] = [];
  for await (const batch of split.batches(Math.min(first, split.rows), Math.min(first + count, split.rows)))
    for (let row = 0; row < batch.rows; row++) {
      const index = batch.firstRow + row;
      samples.push({ ...sampleOf(batch, row, most, split.partOf(index)), writer: originsOf(split).writerOf(index) });
    }
  return samples;
}
