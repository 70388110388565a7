/** Tests of what the cells of a table's column look like: numbers, IDs, names or predicates. */
import { areIntegers } from '../../reading/columns';
import { oncePer } from '../../settings/once-per';

const NUMBER = /^[+-]?\d[\d.,]*$/;
/** A UUID, or a hash or database key in hexadecimal. */
const RANDOM_ID = /^\{?([\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}|(?=.*[a-f])[\da-f]{24,})\}?$/i;
/** Matches the usual spellings of a predicate, such as `born_in`, `/film/genre`, `isA` or `P31`. */
const PREDICATE = /[_/:]|[a-z][A-Z]|^P\d+$/;

export interface TableColumn {
  readonly place: number;
  readonly name: string;
  readonly cells: readonly string[];
}

export const isNumber = (cell: string): boolean => NUMBER.test(cell);
/** The different cells of a column. They are remembered, since many checks ask for those of the same long column. */
export const differentCells = oncePer((cells: readonly string[]): ReadonlySet<string> => new Set(cells));
export const distinct = (cells: readonly string[]): number => differentCells(cells).size;
export const areUnique = (cells: readonly string[]): boolean => distinct(cells) === cells.length;
export const areRandomIds = (cells: readonly string[]): boolean =>
  cells.every((cell) => RANDOM_ID.test(cell)) && areUnique(cells);
export const areIds = (cells: readonly string[]): boolean => areIntegers(cells) || areRandomIds(cells);

/** Whether each row has a word of its own, as the subjects of a table have. */
export const areNames = (cells: readonly string[]): boolean =>
  areUnique(cells) && !cells.some((cell) => cell === '' || isNumber(cell));

export const arePredicates = (cells: readonly string[]): boolean =>
  cells.every((cell) => PREDICATE.test(cell) && !/\d\/\d/.test(cell));

/** Whether rows that agree in one column always agree in the other. */
export function determines(column: TableColumn, other: TableColumn): boolean {
  const partners = new Map<string, string>();
  for (const [row, cell] of column.cells.entries()) {
    if ((partners.get(cell) ?? other.cells[row]) !== other.cells[row]) return false;
    partners.set(cell, other.cells[row]);
  }
  return true;
}
