/** Tests of what the cells of a table's column look like: numbers, IDs, names or predicates. */
import { areIntegers } from '../../reading/columns';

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
export const distinct = (cells: readonly string[]): number => new Set(cells).size;
export const areUnique = (cells: readonly string[]): boolean => distinct(cells) === cells.length;
export const areRandomIds = (cells: readonly string[]): boolean =>
  cells.every((cell) => RANDOM_ID.test(cell)) && areUnique(cells);
export const areIds = (cells: readonly string[]): boolean => areIntegers(cells) || areRandomIds(cells);

/** Whether each row has a word of its own, as the subjects of a table have. */
export const areNames = (cells: readonly string[]): boolean =>
  areUnique(cells) && !cells.some((cell) => cell === '' || isNumber(cell));

export const arePredicates = (cells: readonly string[]): boolean =>
  cells.every((cell) => PREDICATE.test(cell) && !/\d\/\d/.test(cell));
