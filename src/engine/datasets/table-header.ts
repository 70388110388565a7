/** Where a table's rows begin and end, and whether the first one is a header. */
import { type Choices, OpenChoice } from '../reading/choices';
import { isMissing } from '../reading/columns';
import { filledCells } from '../reading/dialect';
import type { GridRow } from '../reading/grid';
import { problemAt, type Reading, skip } from '../reading/reading';
import { formatCount } from '../settings/numbers';
import { arePlaceholders, isUsualName, namedRoles } from './table-names';

const NUMBER = /^[+-]?\d[\d.,]*$/;
const YEAR = /^(1[5-9]|2[01])\d\d$/;
const TOTAL = /^((grand |sub)?totals?|gesamt|summe|totaal|totale)( ?\(.*\))?:?$/i;
const MAYBE_TOTAL = /^(|sum|all|overall):?$/i;
const SAMPLED_ROWS = 1000;

export const isNumber = (cell: string): boolean => NUMBER.test(cell);
export const isSameRow = (a: readonly string[], b: readonly string[]): boolean =>
  a.every((cell, place) => cell === b[place]);

/** What the first row looks like. With `split` it has signs of both, and with `unknown` of neither. */
export type Verdict = 'header' | 'data' | 'split' | 'unknown';

/** `mill12` and `mill7` have the same shape. */
const shapeOf = (cell: string): string => (isNumber(cell) ? '0' : cell.replace(/\d+/g, '0'));

export function namesRoles(cells: readonly string[]): boolean {
  return Object.values(namedRoles(cells)).every((place) => place >= 0);
}

export function verdictOn([{ cells: first }, ...others]: readonly GridRow[]): Verdict {
  const rest = others.filter(({ cells }) => !isSameRow(cells, first));
  const hasCorner = first[0] === '' && rest.some(({ cells }) => cells[0] !== '');
  if (hasCorner || namesRoles(first) || rest.length === 0) return 'header';

  const isSeries = arePlaceholders(first.slice(1)) || first.filter(isNumber).every((cell) => YEAR.test(cell));
  const signs = first.map((cell, column) => {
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
  const recurs = signs.some((sign) => sign.recurs);
  const isData = recurs || signs.some(({ fits }) => fits);
  if (arePlaceholders(first)) return first.every(isNumber) && recurs ? 'split' : 'header';
  const isHeader = signs.some((sign, column) => !sign.recurs && (sign.standsOut || isUsualName(first[column])));
  if (isData && isHeader) {
    // A label may be a usual name by chance, as in "Al, city, Rome". Two cells that recur settle it.
    return signs.filter((sign) => sign.recurs).length > 1 ? 'data' : 'split';
  }
  if (isData) return 'data';
  // In triples, a usual name such as "country" can be the relationship.
  const isOnlyMiddle =
    first.length === 3 && !isUsualName(first[0]) && !isUsualName(first[2]) && namedRoles(first).relationship < 0;
  return isHeader && !(isOnlyMiddle && signs.every(({ standsOut }) => !standsOut)) ? 'header' : 'unknown';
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

function addsUp(total: string, above: readonly string[]): boolean {
  const values = above.filter((cell) => cell !== '' && !isMissing(cell));
  return [/,/g, /\./g].some((grouping) => {
    const read = (cell: string): number => Number(cell.replace(grouping, '').replace(',', '.'));
    const sum = values.reduce((sofar, cell) => sofar + read(cell), 0);
    return values.every(isNumber) ? Math.abs(sum - read(total)) <= 1e-3 * Math.abs(sum) : read(total) === values.length;
  });
}

/** A last row is one of totals if it says so and has nothing but numbers, of which one column adds up. */
export function withoutTotals(rows: readonly GridRow[], choices: Choices, reading: Reading): readonly GridRow[] {
  const last = rows.at(-1);
  if (!last || rows.length < 2) return rows;
  const above = rows.slice(0, -1);
  const isWord = (cell: string): boolean => cell !== '' && !isMissing(cell) && !isNumber(cell);
  const [label = '', ...otherWords] = last.cells.filter(isWord);
  const isNamed = otherWords.length === 0 && TOTAL.test(label);
  const mayBe = otherWords.length === 0 && MAYBE_TOTAL.test(label) && above.length > 1 && !isNumber(last.cells[0]);
  if (choices.totals === undefined && !isNamed && !mayBe) return rows;

  const sums = last.cells.flatMap((cell, column) => (column > 0 && isNumber(cell) ? [column] : []));
  const isSum = sums.some((column) =>
    addsUp(
      last.cells[column],
      above.map(({ cells }) => cells[column]),
    ),
  );
  if (choices.totals === undefined && !isNamed && !isSum) return rows;
  reading.found.totals = choices.totals ?? (isSum || sums.length === 0 ? 'yes' : undefined);
  if (reading.found.totals === undefined) {
    const fix = 'Add --totals yes to skip it, or --totals no to keep it.';
    throw problemAt('Row', last.row, 'this is named like a row of totals, but does not add up', fix, 'totals');
  }
  if (reading.found.totals === 'no') return rows;
  skip(reading, { unit: 'row', detail: 'of totals', undo: 'To keep it, add --totals no.' }, `row ${last.row}`);
  return above;
}
