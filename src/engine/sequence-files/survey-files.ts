import type { Expectations } from '../analysis/checks';
import { type Survey, survey } from '../analysis/survey';
import type { Source } from '../reading/source';
import type { Batches } from '../sequences/batch';
import { InputError } from '../settings/problem';
import { openSequenceFile } from './sequence-file';

export interface FileSurvey extends Survey {
  /** What the readers skipped or assumed. */
  readonly notes: readonly string[];
}

/** Each split is one file, or its shards in order. */
export interface SplitSources {
  readonly train: readonly Source[];
  readonly [split: string]: readonly Source[];
}

export async function surveyFiles({ train, ...others }: SplitSources, expectations: Expectations): Promise<FileSurvey> {
  const notes = new Set<string>();
  async function* batchesOf(sources: readonly Source[]): Batches {
    let rowsBefore = 0;
    for (const source of sources) {
      try {
        const file = await openSequenceFile(source);
        let rows = 0;
        for await (const batch of file.batches()) {
          batch.firstRow = rowsBefore + rows;
          rows += batch.rows;
          yield batch;
        }
        rowsBefore += rows;
        for (const note of file.notes) notes.add(`${source.name}: ${note}`);
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        throw new InputError(...error.problems.map((problem) => ({ ...problem, field: source.name })));
      }
    }
  }
  const heldOut = Object.entries(others).map(([split, sources]) => [split, batchesOf(sources)]);
  const surveyed = await survey({
    batches: () => batchesOf(train),
    tokens: train.reduce((bytes, { size }) => bytes + size, 0) / 2,
    expectations,
    heldOut: Object.fromEntries(heldOut),
  });
  return { ...surveyed, notes: [...notes] };
}
