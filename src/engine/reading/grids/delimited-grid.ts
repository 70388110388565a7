/** Text whose cells have a separator between them, as a grid. */
import { type Choices, SEPARATORS } from '../choices';
import { type Dialect, dialectOf, filledCells, firstRecords, recordsOf, type TextRecord } from '../dialect';
import { problemAt, type Reading } from '../reading';
import type { Grid } from './grid';
import { withoutComments, withoutRowCount, withoutRules } from './other-lines';

/**
 * The records, and the style of quoting that was used. Quotes count as quoting if they all pair up, either doubled or
 * escaped. If they do not, but the table is regular without quoting, they are taken as part of the labels.
 */
function quotedRecords(text: string, dialect: Dialect, choices: Choices): [TextRecord[], Dialect['quotes']] {
  const read = (quotes: Dialect['quotes']): TextRecord[] => [...recordsOf(text, { ...dialect, quotes })];
  const records = read(dialect.quotes);
  const broken = records.findIndex(({ fault }) => fault);
  if (broken < 0) return [records, dialect.quotes];
  const escaped = text.includes('\\"') ? read('backslash') : records;
  if (escaped.every(({ fault }) => !fault)) return [escaped, 'backslash'];

  const { fault, start, end } = records[broken];
  const bare = read('none');
  const widths = new Set(bare.filter(({ cells }) => filledCells(cells) > 1).map(({ cells }) => cells.length));
  const isInOneLine = fault === 'stray' && !text.slice(start, end).includes('\n');
  const hasQuotedCell = bare.some(({ cells }) => cells.some((cell) => /^".*"$/.test(cell)));
  const isBare = dialect.separator === 'tab' ? !text.startsWith('"') || !hasQuotedCell : isInOneLine && !hasQuotedCell;
  if (choices.quotes === undefined && widths.size === 1 && isBare) return [bare, 'none'];
  const fix = 'Close it, and write a quote inside a cell twice. If quotes are part of the labels, add --quotes no.';
  throw problemAt('Row', broken + 1, 'a quote is not closed where its cell ends', fix, 'quotes');
}

/** Two stray quotes can pair up, and swallow the rows between them. */
function checkLongCells(text: string, records: readonly TextRecord[], dialect: Dialect): void {
  const mark = SEPARATORS[dialect.separator];
  for (const [place, { cells, start, end }] of records.entries()) {
    if (!cells.some((cell) => cell.includes('\n') && cell.includes(mark))) continue;
    const lines = text.slice(start, end).split('\n');
    if (lines.some((line) => line.split(mark).length !== cells.length)) continue;
    const fix = 'Add --quotes yes if that is one cell, or --quotes no if the quotes are part of the labels.';
    throw problemAt('Row', place + 1, 'a quoted cell spans lines that look like whole rows', fix, 'quotes');
  }
}

export function delimitedGrid(text: string, choices: Choices, reading: Reading): Grid {
  const sniffed = dialectOf(text, false, choices, reading);
  if (text.includes('"')) reading.found.quotes = choices.quotes;
  const [records, quotes] = quotedRecords(text, sniffed, choices);
  const dialect = { ...sniffed, quotes };
  if (choices.quotes === undefined) checkLongCells(text, records, dialect);
  if (text.includes('"')) reading.found.quotes = quotes === 'none' ? 'no' : 'yes';
  if (reading.found.quotes === 'no') reading.format.push('quotes as part of the labels');

  const starts = firstRecords(text, dialect).filter(({ cells }) => cells.length > 1);
  const startsQuoted = starts.length > 0 && starts.every(({ start }) => text[start] === '"');
  const grid = { ...withoutComments(records, dialect, choices, reading), startsQuoted };
  const lineOf = (row: number): string => text.slice(records[row - 1].start, records[row - 1].end);
  return withoutRowCount(withoutRules(grid, dialect, lineOf, reading), reading);
}
