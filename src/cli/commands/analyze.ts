import type { Command } from 'commander';
import type { Report } from '../../engine/analysis/survey';
import type { Choices } from '../../engine/reading/choices';
import { nameOf, newReading } from '../../engine/reading/reading';
import type { Splits } from '../../engine/sequence-files/bundle-splits';
import type { FileReading } from '../../engine/sequence-files/survey-files';
import { formatCount, formatDecimal } from '../../engine/settings/numbers';
import { neighboursOf, withArchive } from '../archive';
import { isFolder, sourceOf } from '../files';
import { wholeNumberFlag } from '../flags';
import { printReading, sequenceOptions } from '../reading';

interface AnalyzeFlags extends Choices {
  readonly json?: boolean;
  readonly val?: string;
  readonly lengths?: string;
  readonly mask?: string;
  readonly vocabSize?: number;
  readonly minLength?: number;
  readonly maxLength?: number;
  readonly strict?: boolean;
}

const MAX_FLAG = 2_147_483_647;

async function splitsAt(path: string, choices: Choices): Promise<Splits> {
  const { splitsIn, splitsOfFile } = await import('../../engine/sequence-files/bundle-splits');
  return isFolder(path, 'Give a file of sequences, or a bundle.')
    ? withArchive(path, (folder) => splitsIn(folder, choices, newReading()))
    : splitsOfFile(neighboursOf(path), sourceOf(path).name, choices, newReading());
}

function describe({ top_patterns, top_patterns_exact, issues, ...measures }: Report): string {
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
  const { withAdded } = await import('../../engine/sequence-files/bundle-splits');
  const { surveyFiles } = await import('../../engine/sequence-files/survey-files');
  const [lengths, mask] = [flags.lengths, flags.mask].map((given) =>
    given === undefined ? undefined : sourceOf(given),
  );
  const val = flags.val === undefined ? undefined : (await splitsAt(flags.val, flags)).train;
  const readings: FileReading[] = [];
  const { report } = await surveyFiles(
    withAdded(await splitsAt(path, flags), { val, lengths, mask }),
    flags,
    flags,
    readings,
  );
  for (const file of readings) printReading(nameOf(file.names), file.reading);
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
    .action(analyze);
  for (const option of sequenceOptions()) command.addOption(option.helpGroup('Reading the file:'));
}
