/** What tables and rows of tokens have in common: missing cells, index columns, and roles that the user gives. */

import { quote } from '../settings/message-text';
import { countOf } from '../settings/numbers';
import { OpenChoice } from './choices';

/** Matches the ways in which R, pandas, Python, SQL and spreadsheets write a missing value. */
const MISSING = /^(NA|N\/A|n\/a|#N\/A|#NA|<NA>|-?NaN|-?nan|NaT|NULL|null|None|\\N)$/;
/** What pandas, R, readr, Arrow and people call a column that only numbers the rows. */
const INDEX_NAME =
  /^(|unnamed: ?0(\.\d+)?|\.\.\.1|#|index|idx|level_0|__index_level_\d__|row([_ ]?(id|no|number|names?))?)$/i;
const INTEGER = /^\d{1,15}$/;

const ROLE_ALIASES: Readonly<Record<string, string>> = {
  head: 'subject',
  relation: 'relationship',
  predicate: 'relationship',
  tail: 'object',
  index: 'skip',
  ignore: 'skip',
  '-': 'skip',
};

export const isMissing = (cell: string): boolean => MISSING.test(cell);
export const isIndexName = (name: string): boolean => INDEX_NAME.test(name);
export const isYear = (cell: string): boolean => /^(1[5-9]|2[01])\d\d$/.test(cell);
export const areIntegers = (cells: readonly string[]): boolean => cells.every((cell) => INTEGER.test(cell));

/** Whether the cells are 0, 1, 2, … or 1, 2, 3, … */
export function isCounting(cells: readonly string[]): boolean {
  return ['0', '1'].includes(cells[0]) && cells.every((cell, place) => cell === String(Number(cells[0]) + place));
}

/**
 * Whether the header lacks a cell above the first column, as when R's `write.table` starts each row with its name. A
 * stray separator looks the same, so the names must count the rows, or be quoted as R quotes them.
 */
export function lacksCorner(
  header: readonly string[],
  rows: readonly (readonly string[])[],
  isQuoted: boolean,
): boolean {
  return (
    rows.length > 0 &&
    rows.every(({ length }) => length === header.length + 1) &&
    rows.some((cells) => cells.at(-1) !== '') &&
    (isQuoted || isCounting(rows.map(([first]) => first)))
  );
}

/** The `COLUMN` and the role of an entry of `--columns`, which is `COLUMN=ROLE` or a role alone. */
function partsOf(entry: string): [column: string | undefined, role: string] {
  const [, column, role = entry] = /^(.*)=([^=]*)$/.exec(entry)?.map((part) => part.trim()) ?? [];
  return [column, role];
}

/** Whether the user has called a column by a word of this row, which makes it the header. */
export function isNamedBy(entries: readonly string[] = [], cells: readonly string[]): boolean {
  const isPlace = (column: string): boolean =>
    /^#\d+$/.test(column) || (INTEGER.test(column) && Number(column) <= cells.length);
  return entries.map(partsOf).some(([column]) => column && !isPlace(column) && cells.includes(column));
}

/** The role that the user gave each column, if any. `COLUMN` is a name, or a number from 1. */
export function givenRoles<Role extends string>(
  entries: readonly string[] = [],
  names: readonly string[],
  roles: readonly Role[],
): (Role | undefined)[] {
  const refusal = (cause: string): OpenChoice =>
    new OpenChoice('columns', {
      cause,
      fix: `Give --columns one of ${roles.join(', ')} for each column in order, or pairs such as 2=${roles[0]}.`,
    });
  const roleOf = (word: string): Role | undefined =>
    roles.find((role) => role === word.toLowerCase() || role === ROLE_ALIASES[word.toLowerCase()]);
  const placeOf = (word: string): number => {
    const named = names.indexOf(word);
    return named < 0 && INTEGER.test(word) && Number(word) <= names.length ? Number(word) - 1 : named;
  };
  if (entries.some((entry) => !entry.includes('=')) && entries.length !== names.length)
    throw refusal(`The file has ${countOf(names.length, 'column')}, but ${countOf(entries.length, 'role')} came.`);

  const given = new Array<Role | undefined>(names.length).fill(undefined);
  for (const [order, entry] of entries.entries()) {
    const [column, word] = partsOf(entry);
    const role = roleOf(word);
    // The page names columns by place, as `#2`, since a column may be called "2".
    const place = column === undefined ? order : /^#\d+$/.test(column) ? Number(column.slice(1)) - 1 : placeOf(column);
    if (!role) throw refusal(`${quote(word)} is not a role.`);
    if (place < 0 || place >= names.length) throw refusal(`The file has no column ${quote(column)}.`);
    given[place] = role;
  }
  return given;
}
