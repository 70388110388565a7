/** The cells of a sheet as text: as a spreadsheet shows them, unless that would make different values look the same. */
import { checkCells } from './grid';
import { clockText, dateText, NANOSECONDS } from './times';
import type { SheetMarkup, StyledNumber } from './xlsx-markup';

const MILLISECONDS_IN_A_DAY = 86_400_000;
/** A spreadsheet shows this many digits, and stores 17. */
const SHOWN_DIGITS = 15;
/** If a number rounds to this few digits, any further ones are taken for the noise of arithmetic, as in 0.1 + 0.2. */
const MEANT_DIGITS = 12;

/** A value as it is shown, and with all of its digits. */
export interface Rounded {
  readonly shown: string;
  readonly exact: string;
}

export function numberCell(stored: string): Rounded {
  if (!/[.e]/i.test(stored)) return { shown: stored, exact: stored };
  const value = Number(stored);
  const [shown, meant] = [SHOWN_DIGITS, MEANT_DIGITS].map((digits) => String(Number(value.toPrecision(digits))));
  if (Number.isInteger(value)) return { shown: String(value), exact: String(value) };
  return { shown, exact: shown === meant ? shown : String(value) };
}

/**
 * A date, a time or a duration as text. The library gives every time a date and cuts off what is below a millisecond,
 * so the value in days is taken from `stored`.
 */
function timeCell(date: Date, stored?: StyledNumber): Rounded | string {
  if (Number.isNaN(date.getTime())) return '';
  const days = stored?.value ?? 1;
  const isClock = stored?.isDuration || (days >= 0 && days < 1);
  const midnight = Math.round(date.getTime() / MILLISECONDS_IN_A_DAY - (days % 1)) * MILLISECONDS_IN_A_DAY;
  const sinceEpoch = stored ? midnight + (days % 1) * MILLISECONDS_IN_A_DAY : date.getTime();
  const milliseconds = isClock ? days * MILLISECONDS_IN_A_DAY : sinceEpoch;
  const [shown, exact] = [1000, 1].map((unit) =>
    (isClock ? clockText : dateText)(BigInt(Math.round(milliseconds / unit) * unit) * NANOSECONDS.MILLIS),
  );
  return { shown, exact };
}

/**
 * Copies a merged cell into each of its rows and columns, except those that hold nothing else, which only make the cell
 * look larger.
 */
function fillMerged(rows: string[][], { merged }: SheetMarkup): void {
  const width = rows[0].length;
  const inRow = rows.map((cells) => cells.filter(Boolean).length);
  const inColumn = rows[0].map((_, column) => rows.some((cells) => cells[column]));
  let covered = 0;
  for (const { first, last } of merged) {
    const value = rows[first.row]?.[first.column];
    if (!value) continue;
    const [lastRow, lastColumn] = [Math.min(last.row, rows.length - 1), Math.min(last.column, width - 1)];
    covered += (lastRow - first.row + 1) * (lastColumn - first.column + 1);
    checkCells(covered);
    for (let row = first.row; row <= lastRow; row++) {
      const hasOtherCells = inRow[row] > Number(row === first.row);
      for (let column = first.column; hasOtherCells && column <= lastColumn; column++)
        if (inColumn[column]) rows[row][column] = value;
    }
  }
}

/** The text of each cell. `values` are the library's, with each number as `numberCell` made it. */
export function sheetCells(values: readonly (readonly unknown[])[], markup: SheetMarkup): string[][] {
  const key = (row: number, column: number): number => row * values[0].length + column;
  const inSheet = markup.styledNumbers.filter(({ column }) => column < values[0].length);
  const stored = new Map(inSheet.map((number) => [key(number.row, number.column), number]));
  const cells = values.map((line, row) =>
    line.map((value, column): Rounded | string => {
      if (value instanceof Date) return timeCell(value, stored.get(key(row, column)));
      return typeof value === 'object' && value !== null ? (value as Rounded) : String(value ?? '');
    }),
  );

  const meanings = new Map<string, string>();
  const ambiguous = new Set<string>();
  for (const cell of cells.flat()) {
    if (typeof cell === 'string') continue;
    if ((meanings.get(cell.shown) ?? cell.exact) !== cell.exact) ambiguous.add(cell.shown);
    meanings.set(cell.shown, cell.exact);
  }
  const textOf = (cell: Rounded | string): string =>
    typeof cell === 'string' ? cell : ambiguous.has(cell.shown) ? cell.exact : cell.shown;
  const rows = cells.map((line) => line.map(textOf));
  for (const { row, column } of markup.uncalculated) if (rows[row]?.[column]) rows[row][column] = '';
  fillMerged(rows, markup);
  return rows;
}
