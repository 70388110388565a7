/** Measures the user's files of sequences, split by split, and records how each file was understood. */
import type { Expectations } from '../analysis/measures/checks';
import { type Survey, type SurveyRequest, survey } from '../analysis/measures/survey';
import { type TopPatterns, topPatterns } from '../analysis/measures/top-patterns';
import { sumOf } from '../arithmetic/sum';
import { type Choices, OpenChoice } from '../reading/choices';
import { describeFormat, newReading, type Reading, skip } from '../reading/reading';
import type { Batches } from '../rows/batch';
import { InputError } from '../settings/problem';
import type { Splits } from './bundle-splits';
import { readSequences, type SequenceFile } from './sequence-file';

/** How a file was understood, or several shards that were all understood alike. */
export interface FileReading {
  readonly split: string;
  readonly names: string[];
  readonly reading: Reading;
}

/** Merges the last reading into the one before it, if both are shards that were understood alike. */
function mergeLastReading(readings: FileReading[]): void {
  const [before, last] = [readings.at(-2), readings.at(-1)];
  const summary = ({ split, reading }: FileReading): string =>
    split + describeFormat(reading).replace(/-\d+-of-\d+/, '');
  if (!before || !last || summary(before) !== summary(last)) return;
  readings.pop();
  before.names.push(...last.names);
  for (const skipped of last.reading.skipped.values()) skip(before.reading, skipped, undefined, skipped.count);
  if (before.reading.warnings.size === 0)
    for (const warning of last.reading.warnings) before.reading.warnings.set(...warning);
}

function withFileName(error: unknown, field: string): unknown {
  if (!(error instanceof InputError)) return error;
  const problems = error.problems.map((problem) => ({ ...problem, field }));
  return error instanceof OpenChoice ? new OpenChoice(error.choice, problems[0]) : new InputError(...problems);
}

/** A rough upper bound on the number of tokens in the files, which does not hold if they are compressed. */
const tokensIn = (files: readonly SequenceFile[]): number => sumOf(files, ({ source }) => source.size) / 2;

/**
 * Finds the commonest patterns, which reads the files twice. This is about half of a survey's work, so another thread
 * may do it.
 */
export function topPatternsIn(files: readonly SequenceFile[], choices: Choices): Promise<TopPatterns> {
  async function* batches(): Batches {
    for (const file of files) yield* readSequences(file, choices, newReading());
  }
  return topPatterns(batches, tokensIn(files));
}

/**
 * Surveys all splits. It adds to `readings` as it goes, so that after an error the last reading is that of the file at
 * fault.
 */
export function surveyFiles(
  { train, ...others }: Splits,
  expectations: Expectations,
  choices: Choices,
  readings: FileReading[],
  patterns: SurveyRequest['patterns'] = { tokens: tokensIn(train) },
): Promise<Survey> {
  const reported = new Set<SequenceFile>();
  async function* batchesOf(split: string, files: readonly SequenceFile[]): Batches {
    let rows = 0;
    for (const file of files) {
      const reading = newReading();
      const isFirstPass = !reported.has(file);
      reported.add(file);
      if (isFirstPass) readings.push({ split, names: [file.source.name], reading });
      try {
        for await (const batch of readSequences(file, choices, reading)) {
          // Rows are numbered across files here. The readers count a file's own rows from `firstRow`, so it is
          // restored.
          const { firstRow } = batch;
          batch.firstRow = rows;
          rows += batch.rows;
          yield batch;
          batch.firstRow = firstRow;
        }
      } catch (error) {
        throw withFileName(error, file.source.name);
      }
      if (isFirstPass) mergeLastReading(readings);
    }
  }
  return survey({
    batches: () => batchesOf('train', train),
    patterns,
    expectations,
    heldOut: Object.fromEntries(Object.entries(others).map(([split, files]) => [split, batchesOf(split, files)])),
  });
}
