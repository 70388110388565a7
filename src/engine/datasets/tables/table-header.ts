/** Where a table's rows begin, and whether the first of them is a header. */
import { OpenChoice } from '../../reading/choices';
import { isMissing, isYear } from '../../reading/columns';
import { filledCells } from '../../reading/dialect';
import type { GridRow } from '../../reading/grids/grid';
import { formatCount } from '../../settings/numbers';
import { areUnique, isNumber } from './cell-shapes';
import { areNumbered, arePlaceholders, isUsualName, namedRoles, namesRoles } from './column-names';

const SAMPLED_ROWS = 1000;
const MAX_HEADER_ROWS = 4;
const MIN_UNIQUE_SUBJECTS = 3;

export const isSameRow = (a: readonly string[], b: readonly string[]): boolean =>
  a.every((cell, place) => cell === b[place]);

/** What the first row looks like. With `both` it has signs of a header and of data, and with `neither` of none. */
export type FirstRow = 'header' | 'data' | 'both' | 'neither';

/** How a cell of the first row compares with those below it. */
interface Signs {
  /** Whether a cell below has the same text. */
  readonly recurs: boolean;
  /** Whether the cell has the shape that all those below have, as `mill9` has above `mill1`. */
  readonly fits: boolean;
  /** Whether the cell is a word above numbers or numbered labels. */
  readonly standsOut: boolean;
}

/** A cell with each number replaced by 0, so that `mill12` and `mill7` have the same shape. */
const shapeOf = (cell: string): string => (isNumber(cell) ? '0' : cell.replace(/\d+/g, '0'));

function signsOf(first: readonly string[], rest: readonly GridRow[]): Signs[] {
  const isSeries = arePlaceholders(first.slice(1)) || first.filter(isNumber).every(isYear);
  return first.map((cell, column) => {
    const below = rest
      .slice(0, SAMPLED_ROWS)
      .map(({ cells }) => cells[column])
      .filter((other) => other !== '' && !isMissing(other));
    const isAlike = below.length > 0 && below.every((other) => shapeOf(other) === shapeOf(below[0]));
    const hasShape = isAlike && /\d/.test(below[0]) && cell !== '' && !isMissing(cell);
    return {
      recurs: cell !== '' && rest.some(({ cells }) => cells[column] === cell),
      fits: hasShape && shapeOf(cell) === shapeOf(below[0]) && !(isNumber(cell) && isSeries && column > 0),
      standsOut: hasShape && !/\d/.test(cell) && (below.length > 1 || isNumber(below[0])),
    };
  });
}

/**
 * Judges whether the first row is a header. `holdsSubjects` tells whether all the rows, read as data, could be a table
 * with one row for each subject.
 */
export function judgeFirstRow(rows: readonly GridRow[], holdsSubjects: () => boolean): FirstRow {
  const [{ cells: first }, ...others] = rows;
  const rest = others.filter(({ cells }) => !isSameRow(cells, first));
  const hasCorner = first[0] === '' && rest.some(({ cells }) => cells[0] !== '');
  if (hasCorner || namesRoles(first) || rest.length === 0) return 'header';

  const signs = signsOf(first, rest);
  const recurring = signs.filter(({ recurs }) => recurs).length;
  const isData = recurring > 0 || signs.some(({ fits }) => fits);
  if (arePlaceholders(first)) return first.every(isNumber) && recurring > 0 ? 'both' : 'header';
  if (areNumbered(first.slice(1)) && !signs[0].fits && !signs[0].recurs) return 'header';
  const isHeading = signs.map((sign, column) => !sign.recurs && (sign.standsOut || isUsualName(first[column])));
  // A table with one row for each subject nearly always has a header, and its first column tells the most about that.
  if (isData && (isHeading[0] || signs[0].recurs) && areUnique(rest.map(({ cells }) => cells[0])) && holdsSubjects())
    return recurring > 1 ? 'both' : 'header';
  // If nothing else repeats, one recurring first cell is as likely a header's word among the subjects as a sign of triples.
  const isOnlySign = signs[0].recurs && recurring === 1 && !signs.some(({ fits }) => fits);
  if (isOnlySign && rest.length >= MIN_UNIQUE_SUBJECTS && areUnique(rest.map(({ cells }) => cells[0]))) return 'both';
  // An object may be a usual name by chance, as in "Al, city, Rome". Two cells that recur settle that.
  if (isData && isHeading.includes(true)) return recurring > 1 && !isHeading[0] ? 'data' : 'both';
  if (isData) return 'data';
  // In triples, a usual name such as "country" can be the relationship.
  const isOnlyMiddle =
    first.length === 3 && !isUsualName(first[0]) && !isUsualName(first[2]) && namedRoles(first).relationship < 0;
  return isHeading.includes(true) && !(isOnlyMiddle && signs.every(({ standsOut }) => !standsOut))
    ? 'header'
    : 'neither';
}

export function headerDoubt({ row }: GridRow): OpenChoice {
  return new OpenChoice('header', {
    line: row,
    cause: `Row ${formatCount(row)} could be a header or a row of facts.`,
    fix: 'Add --header yes or --header no.',
  });
}

/** How many rows are a title: those with one cell, and short ones above an empty row or a plain header. */
export function titleLength(rows: readonly GridRow[]): number {
  return rows.findIndex(({ row, cells }, place) => {
    const filled = filledCells(cells);
    const next = rows.at(place + 1);
    if (filled < 2) return cells.length === 2 && cells[0] === '';
    if (!next || filled >= filledCells(next.cells) || cells[0] === '' || cells.some(isUsualName)) return true;
    const isAboveHeader = namesRoles(next.cells) || isUsualName(next.cells[0]);
    const isApart = next.row > row + 1 && (rows.at(place + 2)?.row ?? 0) === next.row + 1;
    return !isAboveHeader && !isApart;
  });
}

/**
 * Joins a header of several rows into one row. Such headers come from pandas' columns with levels and from merged
 * cells: the first row names groups of columns, and the header rows under it have no subject. The columns keep the
 * names of their last level if those are all different.
 */
export function joinedHeader(
  rows: readonly GridRow[],
  hasMergedCells: boolean,
): { header: GridRow; length: number } | undefined {
  const [corner, ...groups] = rows[0].cells;
  const isCornerOnly = (row?: GridRow): boolean => Boolean(row?.cells[0]) && filledCells(row?.cells ?? []) === 1;
  const isLevel = ({ cells }: GridRow): boolean => cells[0] === '' || (hasMergedCells && cells[0] === corner);
  const namesGroups = !areUnique(groups) || groups.includes('');
  // Where the levels have names, those stand in the first column, and the name of the index has a row of its own.
  const hasNamedLevels = !areUnique(groups) && groups.every(Boolean) && isCornerOnly(rows[2]);
  const length = hasNamedLevels ? 2 : rows.findIndex((row, place) => place > 0 && !isLevel(row));
  if (length < 2 || length > MAX_HEADER_ROWS || !(namesGroups || corner === '')) return undefined;

  const levels = rows.slice(0, length).map(({ cells }) => cells.slice(1));
  levels[0] = groups.map((_, place) => groups.findLast((name, other) => name && other <= place) ?? '');
  const paths = groups.map((_, place) => [...new Set(levels.map((names) => names[place]))].filter(Boolean));
  const lastNames = paths.map((path) => path.at(-1) ?? '');
  const names = areUnique(lastNames) ? lastNames : paths.map((path) => path.join(' '));
  const hasIndexRow = (corner === '' || hasNamedLevels) && isCornerOnly(rows[length]);
  const header = { row: rows[0].row, cells: [hasIndexRow ? rows[length].cells[0] : corner, ...names] };
  return areUnique(names) ? { header, length: length + Number(hasIndexRow) } : undefined;
}
