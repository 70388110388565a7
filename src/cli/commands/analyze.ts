import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import type { Command } from 'commander';
import type { Report } from '../../engine/analysis/survey';
import type { Source } from '../../engine/reading/source';
import type { SplitSources } from '../../engine/sequence-files/survey-files';
import { formatCount, formatDecimal } from '../../engine/settings/numbers';
import { InputError } from '../../engine/settings/problem';
import { isFolder, sourceOf } from '../files';
import { wholeNumberFlag } from '../flags';
import { printProblem } from '../terminal';

interface AnalyzeFlags {
  readonly json?: boolean;
  readonly val?: string;
  readonly vocabSize?: number;
  readonly minLength?: number;
  readonly maxLength?: number;
  readonly strict?: boolean;
}

const MAX_FLAG = 2_147_483_647;

function splitsOf(path: string): SplitSources {
  if (!isFolder(path, 'Give a file of sequences, or the folder of a bundle.')) return { train: [sourceOf(path)] };
  const names = readdirSync(path).sort();
  const filesOf = (split: string): Source[] =>
    names
      .filter((name) => new RegExp(`^${split}(-\\d+-of-\\d+)?\\.jsonl$`).test(name))
      .map((name) => sourceOf(join(path, name)));
  if (filesOf('train').length === 0)
    throw new InputError({ cause: `${path} has no train.jsonl.`, fix: 'Give a file of sequences.' });
  return { train: filesOf('train'), val: filesOf('val'), test: filesOf('test') };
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
  const { surveyFiles } = await import('../../engine/sequence-files/survey-files');
  const splits = { ...splitsOf(path), ...(flags.val !== undefined && { val: [sourceOf(flags.val)] }) };
  const { report, notes } = await surveyFiles(splits, flags);
  for (const note of notes) printProblem('warning', note);
  console.log(flags.json ? JSON.stringify(report, null, 2) : describe(report));
  if (flags.strict && report.issues.length > 0) throw new Error('The checks found issues.');
}

export function addAnalyzeCommand(program: Command): void {
  const count = wholeNumberFlag(0, MAX_FLAG);
  program
    .command('analyze')
    .description('give statistics and checks for a file of sequences')
    .argument('<file>', "JSONL, a JSON array, CSV, IDs with spaces between, .npy, or a bundle's folder")
    .option('--json', 'print JSON')
    .option('--val <file>', 'look for rows that this file shares with the first')
    .option('--vocab-size <number>', 'check that all IDs are below this', count)
    .option('--min-length <number>', 'check that no sequence is shorter', count)
    .option('--max-length <number>', 'check that no sequence is longer', count)
    .option('--strict', 'exit with status 1 if a check finds an issue')
    .action(analyze);
}
