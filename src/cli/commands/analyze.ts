/** `tokenloom analyze` prints statistics and checks for a file of sequences. */
import { availableParallelism } from 'node:os';
import type { Command } from 'commander';
import type { RowsReport } from '../../engine/analysis/measures/survey';
import { sumOf } from '../../engine/arithmetic/sum';
import { nameOfShards } from '../../engine/reading/reading';
import type { FileReading } from '../../engine/sequence-files/survey-files';
import { formatCount, formatDecimal } from '../../engine/settings/numbers';
import { wholeNumberFlag, workersOption } from '../flags';
import { printReading, sequenceOptions } from '../reading-flags';
import type { SplitFlags } from '../sequence-splits';
import { Thread } from '../threads/thread-client';

interface AnalyzeFlags extends SplitFlags {
  readonly json?: boolean;
  readonly workers?: number;
  readonly vocabSize?: number;
  readonly minLength?: number;
  readonly maxLength?: number;
  readonly strict?: boolean;
}

const MAX_FLAG = 2_147_483_647;
/** The size from which a second thread helps. A smaller file is done before that thread has started. */
const SHARED_FROM_BYTES = 10_000_000;

function describe({ top_patterns, top_patterns_exact, issues, ...measures }: RowsReport): string {
  const format = (value: number): string => (Number.isInteger(value) ? formatCount(value) : formatDecimal(value, 6));
  return [
    ...Object.entries(measures).map(
      ([name, value]) => name.padEnd(20) + (value === null ? 'undefined' : format(value)),
    ),
    top_patterns_exact ? '\nTop patterns' : '\nTop patterns (others may be as common)',
    ...top_patterns.map(({ pattern, count }) => `  ${pattern.join(' ').padEnd(24)}${formatCount(count)}`),
    issues.length > 0 ? '\nIssues' : '\nNo issues found.',
    ...issues.map(({ message, advice }) => `  ${message} ${advice}`),
  ].join('\n');
}

async function analyze(path: string, flags: AnalyzeFlags): Promise<void> {
  const { openSplits } = await import('../sequence-splits');
  const { surveyFiles } = await import('../../engine/sequence-files/survey-files');
  const splits = await openSplits(path, flags);
  const bytes = sumOf(splits.train, ({ source }) => source.size);
  const workers = flags.workers ?? (bytes > SHARED_FROM_BYTES ? availableParallelism() : 1);
  const thread = workers > 1 ? new Thread() : undefined;
  const patterns = thread?.call('topPatterns', path, flags);
  // The main thread runs into any fault of the file too, and reports it better.
  patterns?.catch(() => undefined);
  const readings: FileReading[] = [];
  const { report } = await surveyFiles(splits, flags, flags, readings, patterns).finally(() => thread?.stop());
  for (const file of readings) printReading(nameOfShards(file.names), file.reading);
  console.log(flags.json ? JSON.stringify(report, null, 2) : describe(report));
  if (flags.strict && report.issues.length > 0) throw new Error('The checks found issues.');
}

export function addAnalyzeCommand(program: Command): void {
  const count = wholeNumberFlag(0, MAX_FLAG);
  const command = program
    .command('analyze')
    .description('give statistics and checks for a file of sequences')
    .argument(
      '<file>',
      "JSONL, a JSON array, CSV, IDs with spaces between, .npy, .pt, .bin, Parquet, or a bundle's folder or zip",
    )
    .option('--json', 'print JSON')
    .option('--val <file>', 'look for rows that this file shares with the first')
    .option('--vocab-size <number>', 'check that all IDs are below this', count)
    .option('--min-length <number>', 'check that no sequence is shorter', count)
    .option('--max-length <number>', 'check that no sequence is longer', count)
    .option('--strict', 'exit with status 1 if a check finds an issue')
    .addOption(workersOption('measure the file, of which two are used'))
    .action(analyze);
  for (const option of sequenceOptions()) command.addOption(option.helpGroup('Reading the file:'));
}
