/** Works out the header of a file of delimited rows, and the role of each column, from the file's first lines. */
import { type Choices, SEQUENCE_ROLES, type SequenceRole } from '../reading/choices';
import { givenRoles, isCounting, isIndexName, isMissing, lacksCorner } from '../reading/columns';
import { type Dialect, dialectOf, firstRecords, type TextRecord } from '../reading/dialect';
import { isRule } from '../reading/grids/other-lines';
import { type Column, columnName, type Reading, SKIPS, skip } from '../reading/reading';
import { lineError } from './row-parser';
import { holdsTokens, isList, isOtherName, isTokensName, paddingRole, tokensPlace } from './row-roles';

const MAX_TITLE_LINES = 5;
const MIN_COUNT = 3;
const ID_NAME = /^(id|seq_id|sequence_id)$/i;

export interface DelimitedLayout {
  readonly dialect: Dialect;
  /** The line of the first row. */
  readonly firstLine: number;
  readonly header?: readonly string[];
  readonly roles: readonly SequenceRole[];
  /**
   * Whether one cell holds all the tokens of a row. If not, each cell holds one token, and so do any cells beyond
   * `roles`.
   */
  readonly hasLists: boolean;
  /** Whether all numbers have three decimals, so that `850.000` is 850. In another file it could be 850,000. */
  readonly hasThreeDecimals: boolean;
  /** The number that stands alone in the first row, if all other rows are longer. It may be a count of those rows. */
  readonly loneNumber?: number;
}

interface Line {
  readonly line: number;
  readonly cells: readonly string[];
  readonly isQuoted: boolean;
  readonly isIndented: boolean;
}

const countsFromZero = (cells: readonly string[]): boolean => cells[0] === '0' && isCounting(cells);
const isRun = (cells: readonly string[]): boolean =>
  cells.every((cell, place) => Number(cell) === Number(cells[0]) + place);
/** The number of cells in a row, without the empty ones at its end. */
const widthOf = (cells: readonly string[]): number => cells.findLastIndex(Boolean) + 1;

/** Whether a first line of 0, 1, 2, … is a header. pandas names columns that way, but a sequence can count up too. */
function isCountingHeader([first, ...rest]: readonly Line[], { separator }: Dialect, reading: Reading): boolean {
  const { cells, line } = first;
  if (cells.length < 2 || !countsFromZero(cells) || rest.length === 0) return false;
  if (rest.some((row) => widthOf(row.cells) > cells.length) || rest.every((row) => isRun(row.cells))) return false;
  if (rest.every((row) => row.cells.some((cell) => /\.\d/.test(cell)))) return true;
  if (separator === 'space' || cells.length < MIN_COUNT) {
    reading.warnings.set(
      `Line ${line} counts up from 0 and was read as a sequence.`,
      'If it is a header, add --header yes.',
    );
    return false;
  }
  reading.found.header = undefined;
  const cause = 'this counts up from 0, so it could be a header or a sequence';
  throw lineError(line, cause, 'Add --header yes or --header no.', 'header');
}

/**
 * Whether the lines are a printed data frame. That has no cell above its index, so its header of 0, 1, 2, … is one cell
 * short and indented.
 */
function isPrintedFrame([{ cells, isIndented }, ...rest]: readonly Line[]): boolean {
  const rows = rest.map((row) => row.cells);
  const isHeaderIndented = isIndented && rest.some((row) => !row.isIndented);
  const hasIndex = isHeaderIndented || (rows.length > 1 && isCounting(rows.map(([first]) => first)));
  return cells.length > 1 && countsFromZero(cells) && hasIndex && lacksCorner(cells, rows, true);
}

/** The lines before the rows of a file. */
interface Preamble {
  readonly length: number;
  readonly header?: readonly string[];
  /** Whether the last of the lines is one of dashes, under the header. If not, the header is the last. */
  readonly hasRule?: boolean;
}

/** A line of dashes makes the line above it the header. Where spaces separate the cells, an index has no name above it. */
function ruledPreamble(lines: readonly Line[]): Preamble | undefined {
  const top = lines.slice(0, Math.min(MAX_TITLE_LINES + 1, lines.length - 1));
  const place = top.findIndex((line, at) => at > 0 && line.cells.length > 1 && isRule(line) && !isRule(top[at - 1]));
  if (place < 0) return undefined;
  const names = top[place - 1].cells;
  const lacking = top[place].cells.length - names.length;
  if (lacking !== 0 && lacking !== 1) return undefined;
  return { length: place + 1, header: lacking === 1 ? ['', ...names] : names, hasRule: true };
}

function preambleOf(lines: readonly Line[], dialect: Dialect, choices: Choices, reading: Reading): Preamble {
  const ruled = choices.header === 'no' ? undefined : ruledPreamble(lines);
  if (ruled) return ruled;
  const isPandasHeader = ({ cells: [corner, ...rest] }: Line): boolean =>
    (isIndexName(corner) || ID_NAME.test(corner)) && countsFromZero(rest.filter((name) => !isIndexName(name)));
  const isData = (line: Line, place: number): boolean =>
    (tokensPlace(lines[place - 1]?.cells ?? []) >= 0 && line.cells.some((cell) => /^\d+$/.test(cell))) ||
    ((holdsTokens(line.cells) || /^[+-]?\d[\d.]*$/.test(line.cells[0])) && !isPandasHeader(line));
  const firstRow = lines.slice(0, MAX_TITLE_LINES + 1).findIndex(isData);
  const length = firstRow < 0 ? Math.min(lines.length, 1) : firstRow;
  const rows = lines.slice(length);
  const last = lines[length - 1];
  if (choices.header === 'no' || rows.length === 0) return { length };

  if (last) {
    const isQuoted =
      last.isQuoted && rows.every((row) => row.isQuoted && (row.cells.length > 2 || isList(row.cells[1] ?? '')));
    const cells = rows.map((row) => row.cells);
    const isNamesOnly = last.cells.every((name) => /^[\w.]+$/.test(name)) && (last.isQuoted || last.cells.length > 1);
    if (isNamesOnly && lacksCorner(last.cells, cells, isQuoted)) return { length, header: ['', ...last.cells] };
    const width = Math.max(...cells.map(widthOf));
    if (last.cells.length >= width || tokensPlace(last.cells) >= 0) return { length, header: last.cells };
  }
  if (isPrintedFrame(rows)) return { length: length + 1, header: ['', ...rows[0].cells] };
  const isHeader =
    choices.header === 'yes' ? !last || countsFromZero(rows[0].cells) : isCountingHeader(rows, dialect, reading);
  if (isHeader) return { length: length + 1, header: rows[0].cells };
  return { length, header: choices.header === 'yes' ? last?.cells : undefined };
}

/** The roles of the columns in a file with one token in each cell. */
function wideRoles(
  names: readonly string[],
  rows: readonly Line[],
  given: readonly (SequenceRole | undefined)[],
  hasHeader: boolean,
): Column[] {
  const cellsOf = (place: number): string[] => rows.map(({ cells }) => cells[place] ?? '');
  const stemOf = (name: string): string => name.replace(/\d+/, '');
  const isWord = (cell: string): boolean => /^\p{L}/u.test(cell) && !isMissing(cell);
  let isLeading = names.length > 1;
  return names.map((name, place) => {
    const isNamedIndex = hasHeader && (isIndexName(name) || ID_NAME.test(name));
    const isCount = place === 0 && rows.length >= MIN_COUNT && isCounting(cellsOf(0)) && !isRun(cellsOf(1));
    isLeading &&= isNamedIndex || (isCount && hasHeader && stemOf(name) !== stemOf(names[1]));
    if (given[place]) return { name, role: given[place] };
    if (isLeading) return { name, role: 'skip', reason: 'an index' };
    const isText = cellsOf(place).every((cell) => cell === '' || isWord(cell)) && cellsOf(place).some(isWord);
    if (hasHeader && isText && !/\d/.test(name) && !paddingRole(name)) return { name, role: 'skip', reason: 'text' };
    const fix = `Add --columns ${place + 1}=skip, or ${place + 1}=tokens to read it.`;
    if (isCount && !hasHeader && names.length > 1)
      throw lineError(
        rows[0].line,
        'the first column counts the rows, so it could be an index or tokens',
        fix,
        'columns',
      );
    if (isOtherName(name) && names.length > 1)
      throw lineError(
        rows[0].line - 1,
        `the column ${columnName({ name }, place)} does not seem to hold tokens`,
        fix,
        'columns',
      );
    return { name, role: paddingRole(name) ?? 'tokens' };
  });
}

/** Warns of a first column that is read as tokens, though its name is outside the series and no two rows share a value. */
function warnOfIds(rows: readonly Line[], { columns: [first, ...rest], warnings }: Reading): void {
  const stems = new Set(rest.map(({ name }) => /^(\D*)\d+$/.exec(name)?.[1]));
  const isApart = rest.length > 1 && stems.size === 1 && !stems.has(undefined) && /^\D+$/.test(first.name);
  const areUnique = rows.length >= MIN_COUNT && new Set(rows.map(({ cells }) => cells[0])).size === rows.length;
  if (first.role === 'tokens' && isApart && areUnique)
    warnings.set(
      `The column ${columnName(first, 0)} was read as tokens, though it could hold IDs.`,
      'If so, add --columns 1=skip.',
    );
}

/** The roles of the columns in a file where one column holds each row as a list. */
function listRoles(
  names: readonly string[],
  lists: readonly number[],
  line: number,
  given: readonly (SequenceRole | undefined)[],
): Column[] {
  const open = lists.filter((place) => !given[place] && !paddingRole(names[place]));
  const named = open[tokensPlace(open.map((place) => names[place]))];
  if (!given.includes('tokens') && named === undefined && open.length !== 1) {
    const fix = 'Name the column of token IDs with --columns NAME=tokens, and any mask with NAME=mask.';
    throw lineError(
      line,
      open.length > 1 ? 'several columns hold lists' : 'no column is left for the tokens',
      fix,
      'columns',
    );
  }
  const tokens = given.includes('tokens') ? -1 : (named ?? open[0]);
  return names.map((name, place) => {
    const role = given[place] ?? (place === tokens ? 'tokens' : (paddingRole(name) ?? 'skip'));
    return { name, role, reason: !given[place] && place === 0 && name === '' ? 'an index' : undefined };
  });
}

/** The layout of a file that starts with `head`, which must be whole lines or the whole file. */
export function delimitedLayout(head: string, choices: Choices, reading: Reading): DelimitedLayout {
  const dialect = dialectOf(head, true, choices, reading);
  let [line, counted] = [1, 0];
  const lineOf = ({ start, cells }: TextRecord): Line => {
    line += head.slice(counted, start).match(/\r\n?|\n/g)?.length ?? 0;
    counted = start;
    return {
      line,
      cells: cells.map((cell) => cell.trim()),
      isQuoted: head[start] === '"',
      isIndented: head[start] === ' ',
    };
  };
  const lines = firstRecords(head, dialect).map(lineOf);
  const { length, header, hasRule = false } = preambleOf(lines, dialect, choices, reading);
  const rows = lines.slice(length);
  reading.found.header = header ? 'yes' : 'no';
  skip(reading, SKIPS.title, `line ${lines[0]?.line}`, length - Number(header !== undefined) - Number(hasRule));
  if (header) reading.headerLine = lines[length - 1 - Number(hasRule)].line;

  const width = Math.max(1, ...rows.map(({ cells }) => widthOf(cells)));
  const fitsHeader = header !== undefined && header.length >= width;
  const names = fitsHeader ? header.slice(0, Math.max(width, widthOf(header))) : new Array<string>(width).fill('');
  reading.columns = names.map((name) => ({ name, role: 'tokens' }));
  const given = givenRoles(choices.columns, names, SEQUENCE_ROLES);
  // Beside other cells, `1 200` and the `000 2` of `1,000 2,000` are numbers with marks for thousands.
  const holdsList = (cell = ''): boolean =>
    isList(cell) && (width === 1 || /[[(]/.test(cell) || (fitsHeader && !/^\d{1,3}([\s,]\d{3})+$/.test(cell)));
  const isListColumn = (place: number): boolean =>
    isTokensName(names[place]) || rows.some(({ cells }) => holdsList(cells[place]));
  const lists = names.flatMap((_, place) => (isListColumn(place) ? [place] : []));
  const hasLists = lists.length > 0 && rows.length > 0;
  if (rows.length > 0)
    reading.columns = hasLists
      ? listRoles(names, lists, rows[0].line, given)
      : wideRoles(names, rows, given, fitsHeader);
  if (!hasLists && !given[0]) warnOfIds(rows, reading);
  reading.layout = hasLists ? 'a list of tokens in each row' : 'one token in each cell';

  const roles = reading.columns.map(({ role }) => role as SequenceRole);
  const numbers = rows.flatMap(({ cells }) =>
    cells.filter((cell, place) => roles[place] === 'tokens' && /\d/.test(cell)),
  );
  const isLone =
    !header &&
    !hasLists &&
    rows.length > 2 &&
    rows.every(({ cells }, place) => (widthOf(cells) === 1) === (place === 0));
  return {
    dialect,
    firstLine: rows[0]?.line ?? line + 1,
    header: header && lines[length - 1].cells,
    roles,
    hasLists,
    hasThreeDecimals: numbers.length > 1 && numbers.every((cell) => cell.endsWith('.000')),
    loneNumber: choices.header === undefined && isLone ? Number(rows[0].cells[0]) : undefined,
  };
}
