/**
 * The lines of delimited text that are not rows of its table: comments, rules and a count of the rows. A line that has
 * the table's shape is never left out on a guess.
 */
import { countOf } from '../../settings/numbers';
import type { InputError } from '../../settings/problem';
import { type Choices, SEPARATORS } from '../choices';
import { type Dialect, filledCells, recordAt, type TextRecord } from '../dialect';
import { problemAt, type Reading, SKIPS, skip } from '../reading';
import type { Grid, GridRow } from './grid';

const SAMPLED_ROWS = 200;
/** Markdown's `:---:`, and the `----+----` or `====` of a table that a database or tabulate has printed. */
const RULE_CELL = /^[\s:+]*[-=][-=+:\s]*$/;

const isFilled = ({ cells }: Pick<GridRow, 'cells'>): boolean => cells.some((cell) => cell.trim() !== '');

export function commentDoubt(row: number): InputError {
  const fix = 'Add --comments yes to skip such lines, or --comments no to read them.';
  return problemAt('Row', row, 'this starts like a comment, but has the cells of a row', fix, 'comments');
}

/** Tells what a line that starts like a comment is, by comparing its cells with those of the other rows. */
function commentJudge(
  rows: readonly TextRecord[],
  { separator }: Dialect,
): (line: string, cells: readonly string[]) => 'comment' | 'row' | 'either' {
  const widths = new Set(rows.map(({ cells }) => cells.length).filter((width) => width > 1));
  const mark = SEPARATORS[separator];
  return (line, cells) => {
    // `##source=…` is a line of settings in several formats, and so is Excel's `sep=`.
    if (filledCells(cells) < 2 || /\p{L}.*=/u.test(cells[0])) return 'comment';
    const isSpaced = separator === 'space' ? /^(#+|```.*)$/.test(cells[0]) : /^#+ +\S/.test(cells[0]);
    if (!isSpaced) return cells.length <= Math.max(...widths) ? 'row' : 'comment';
    // A sentence has a space after each of its commas, and one with spaces has any number of words.
    const isSentence =
      separator === 'space' || (separator !== 'tab' && !line.replaceAll(`${mark} `, '').includes(mark));
    return widths.has(cells.length) && !isSentence ? 'either' : 'comment';
  };
}

export function withoutComments(
  records: readonly TextRecord[],
  dialect: Dialect,
  choices: Choices,
  reading: Reading,
): Grid {
  const asCells = { ...dialect, comments: false };
  const judge = commentJudge(records.filter(({ kind }) => kind === 'cells').slice(0, SAMPLED_ROWS), dialect);
  if (choices.comments) reading.found.comments = choices.comments;
  const rows: GridRow[] = [];
  let hasBegun = false;
  let lastComment: GridRow | undefined;
  let rowLikeComment: number | undefined;
  for (const [place, record] of records.entries()) {
    const row = place + 1;
    const [line] = record.cells;
    const cells = record.kind === 'cells' ? record.cells : recordAt(line, 0, asCells).cells;
    const kind = record.kind === 'cells' ? 'row' : choices.comments === 'yes' ? 'comment' : judge(line, cells);
    if (kind === 'row') {
      rows.push({ row, cells });
      hasBegun ||= filledCells(cells) > 1;
      continue;
    }
    if (kind === 'either' && hasBegun) {
      reading.found.comments = undefined;
      throw commentDoubt(row);
    }
    reading.found.comments = 'yes';
    skip(reading, SKIPS.comment, `row ${row}`);
    if (kind === 'either') rowLikeComment = row;
    if (rows.length === 0) lastComment = { row, cells: recordAt(line.replace(/^[#\s]+/, ''), 0, asCells).cells };
  }
  return { rows, lastComment, rowLikeComment };
}

/** In Markdown, `\|` is a pipe inside a cell. */
const markdownCells = (line: string): string[] => line.split(/(?<!\\)\|/).map((cell) => cell.replaceAll('\\|', '|'));

const isDashed = ({ cells }: Pick<GridRow, 'cells'>): boolean =>
  cells.some((cell) => RULE_CELL.test(cell)) && cells.every((cell) => cell.trim() === '' || RULE_CELL.test(cell));

/** A single dash often stands for a missing value, so a rule has at least two in each cell. */
export const isRule = (row: Pick<GridRow, 'cells'>): boolean =>
  isDashed(row) && row.cells.every((cell) => cell.trim() === '' || /[-=]{2}/.test(cell));

/**
 * A line of dashes under the first row makes that row the header. Such a table may have borders, and if pipes separate
 * its cells, text around it. `lineOf` gives a row as it was written.
 */
export function withoutRules(
  grid: Grid,
  { separator }: Dialect,
  lineOf: (row: number) => string,
  reading: Reading,
): Grid {
  const isPiped = separator === 'pipe';
  const top = grid.rows.findIndex((row) => filledCells(row.cells) > 1 && !isDashed(row));
  const under = grid.rows.at(top + 1);
  if (top < 0 || !under || !(isPiped ? isDashed(under) : isRule(under))) return grid;

  const isMarkdown = isPiped && !lineOf(under.row).includes('+');
  const last = grid.rows.findLast(isFilled);
  // A sentence may have a pipe in it, but it lacks the border and the width of the table's rows.
  const hasBorders = lineOf(under.row).startsWith('|');
  const isProse = ({ cells }: GridRow): boolean =>
    cells.length === 1 || (hasBorders && cells[0] !== '' && cells.length < filledCells(under.cells));
  const rows: GridRow[] = [];
  for (const current of grid.rows) {
    const { row, cells } = current;
    const isBorder = current === under || (isRule(current) && (isPiped || row < under.row || current === last));
    if (isBorder && isMarkdown && row > under.row && cells.length > 1 && current !== last)
      throw problemAt('Row', row - 1, 'a second table begins here', 'Give each table in a file of its own.');
    if (isBorder) skip(reading, { unit: 'line', detail: 'of dashes' }, `row ${row}`);
    else if (isPiped && isProse(current) && isFilled(current))
      skip(reading, { unit: 'line', detail: 'of text around the table' }, `row ${row}`);
    else rows.push(isMarkdown && lineOf(row).includes('\\|') ? { row, cells: markdownCells(lineOf(row)) } : current);
  }
  return { ...grid, rows, hasHeader: true };
}

/** A first line with nothing but the number of rows, as OpenKE writes it, also tells whether one of them is a header. */
export function withoutRowCount(grid: Grid, reading: Reading): Grid {
  const [first, ...rest] = grid.rows.filter(isFilled);
  if (!first || filledCells(first.cells) > 1 || !/^\d+$/.test(first.cells[0].trim())) return grid;
  const count = Number(first.cells[0]);
  const isCount = count === rest.length || count === rest.length - 1;
  const areIds = rest.every(({ cells }) => cells.length === 3 && cells.every((cell) => /^\d+$/.test(cell)));
  // Any other number is a title, such as a year, unless the rows are IDs too.
  if (rest.length === 0 || (!isCount && !areIds)) return grid;
  if (!isCount) {
    const warning = `Row ${first.row} counts ${countOf(count, 'row')}, but ${countOf(rest.length, 'row')} came.`;
    reading.warnings.set(warning, 'The file may have been cut short.');
  }
  skip(reading, { unit: 'line', detail: 'that counts the rows' }, `row ${first.row}`);
  const rows = grid.rows.filter((row) => row !== first);
  return { ...grid, rows, isCounted: true, hasHeader: grid.hasHeader ?? (count === rest.length - 1 && !areIds) };
}
