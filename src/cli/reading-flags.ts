/** The flags that say how to read a file, and the report of how it was read. */
import { Option } from 'commander';
import { BIN_TYPES, SEPARATORS, SEQUENCE_ROLES, TABLE_ROLES } from '../engine/reading/choices';
import { describeReading, type Reading } from '../engine/reading/reading';
import { wholeNumberFlag } from './flags';
import { printProblem } from './terminal';

const MAX_ID = 2_147_483_647;

const yesOrNo = (flag: string, help: string): Option => new Option(`${flag} <yes|no>`, help).choices(['yes', 'no']);

function separatorOption(): Option {
  const option = new Option('--separator <name>', 'What stands between cells.').choices(Object.keys(SEPARATORS));
  const check = option.parseArg;
  const nameOf = (text: string): string =>
    Object.entries(SEPARATORS).find(([, mark]) => mark === text.replace('\\t', '\t'))?.[0] ?? text;
  return option.argParser((text) => check?.(nameOf(text), undefined));
}

function sharedOptions(roles: readonly string[]): Option[] {
  return [
    yesOrNo('--header', 'Whether the first row names the columns.'),
    new Option(
      '--columns <roles>',
      `The role of each column in order, or pairs such as NAME=${roles[0]}. Roles are ${roles.join(', ')}.`,
    ).argParser((text) => text.split(',').map((entry) => entry.trim())),
    separatorOption(),
    yesOrNo('--comments', 'Whether lines that start with "# " are comments.'),
    new Option('--sheet <name>', 'The sheet of a workbook, or the list in a JSON object.'),
  ];
}

export function tableOptions(): Option[] {
  return [
    new Option('--table-layout <name>', 'Whether a row is a subject or one fact.').choices(['subjects', 'triples']),
    ...sharedOptions(TABLE_ROLES),
    new Option(
      '--several-objects <rule>',
      'Where a subject has several objects for a relationship, keep the first or drop them all.',
    ).choices(['first', 'drop']),
    new Option(
      '--orient <index|columns>',
      'Whether the outer keys of a JSON object name the rows or the columns.',
    ).choices(['index', 'columns']),
    new Option('--keep-na', 'Read NA, null and their like as labels, not as missing.'),
    yesOrNo('--totals', 'Whether the last row holds totals.'),
    yesOrNo('--quotes', 'Whether quotes enclose cells, or are part of the labels.'),
    new Option('--encoding <name>', 'Such as windows-1250 or shift_jis.'),
  ];
}

export function sequenceOptions(): Option[] {
  return [
    ...sharedOptions(SEQUENCE_ROLES),
    new Option('--lengths <file>', 'The length of each row; what follows it is padding.'),
    new Option('--mask <file>', 'An attention mask, with 0 for padding.').conflicts('lengths'),
    new Option('--pad-token <id>', 'Take this token off the ends of rows.').argParser(wholeNumberFlag(-MAX_ID, MAX_ID)),
    new Option('--seq-length <number>', 'Cut tokens that lie end to end into rows this long.').argParser(
      wholeNumberFlag(1, MAX_ID),
    ),
    new Option('--end-token <id>', 'Or cut them after each of this token.')
      .argParser(wholeNumberFlag(0, MAX_ID))
      .conflicts('seqLength'),
    new Option('--dtype <type>', 'The numbers of a .bin, if not uint16.').choices(BIN_TYPES),
    new Option('--format <name>', "Which of a bundle's formats to read."),
  ];
}

/** Says how a file was read. This goes to standard error, so that standard output has only the result. */
export function printReading(name: string, reading: Reading, ...more: string[]): void {
  const lines = [...describeReading(reading, true), ...more].map((line) => line.replace(/\p{Cc}/gu, ' '));
  process.stderr.write(`note: ${name.replace(/\p{Cc}/gu, ' ')}: ${lines.join('\n  ')}\n`);
  for (const [warning, advice] of reading.warnings)
    printProblem('warning', `${name}: ${warning} ${advice ?? ''}`.trim());
}
