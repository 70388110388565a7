/** Which column is the subject, the relationship and the object. */
import { type Choices, OpenChoice, TABLE_ROLES, type TableRole } from '../reading/choices';
import { areIntegers, counts, givenRoles, isIndexName } from '../reading/columns';
import type { GridRow } from '../reading/grid';
import type { Column } from '../reading/reading';
import { countOf } from '../settings/numbers';
import { isNumber } from './table-header';
import { arePlaceholders, namedRoles, TRIPLE_ROLES } from './table-names';

/** `born_in`, `/film/genre`, `isA` or `P31`. */
const PREDICATE = /[_/:]|[a-z][A-Z]|^P\d+$/;
const MIN_ROWS_TO_COMPARE = 20;
const NAME_ROLES = 'Name the roles with --columns, as in --columns subject,relationship,object.';

export type Layout = NonNullable<Choices['tableLayout']>;

export interface Roles {
  readonly layout: Layout;
  readonly columns: readonly Column[];
  /** Set if the roles are only a first suggestion. */
  readonly doubt?: OpenChoice;
}

interface Candidate {
  readonly place: number;
  readonly name: string;
  readonly cells: readonly string[];
}

const distinct = (cells: readonly string[]): number => new Set(cells).size;

/** The share of cells that are not the only one with their text. */
function repeatedShare(cells: readonly string[]): number {
  const seen = new Map<string, number>();
  for (const cell of cells) seen.set(cell, (seen.get(cell) ?? 0) + 1);
  return cells.filter((cell) => seen.get(cell) !== 1).length / cells.length;
}

/** The columns that a header names as subject, relationship and object. Of three columns, two names are enough. */
function namedTriple(columns: readonly Candidate[]): Candidate[] | undefined {
  const named = namedRoles(columns.map(({ name }) => name));
  const places = TRIPLE_ROLES.map((role) => named[role]);
  const unnamed = columns.filter((_, place) => !places.includes(place));
  const isEnough = !places.includes(-1) || (columns.length === 3 && named.relationship >= 0 && unnamed.length === 1);
  return isEnough ? places.map((place) => columns[place] ?? unnamed[0]) : undefined;
}

const arePredicates = (cells: readonly string[]): boolean =>
  cells.every((cell) => PREDICATE.test(cell) && !/\d\/\d/.test(cell));

/** Triples also come as head, tail, relation. The last column is then the smaller, and less like the first. */
function endsInRelationships(first: readonly string[], middle: readonly string[], last: readonly string[]): boolean {
  const subjects = new Set(first);
  const overlap = (cells: readonly string[]): number => cells.filter((cell) => subjects.has(cell)).length;
  if (distinct(last) >= distinct(middle) || overlap(last) > overlap(middle) || arePredicates(middle)) return false;
  return arePredicates(last) || (first.length >= MIN_ROWS_TO_COMPARE && distinct(middle) > 3 * distinct(last));
}

/** Three columns that no name settles. Undefined if the evidence is split. */
function layoutOfThree(columns: readonly Candidate[]): Layout | undefined {
  const names = columns.map(({ name }) => name);
  const [first, middle, last] = columns.map(({ cells }) => cells);
  const pairs = last.map((cell, row) => `${middle[row]}\n${cell}`);
  const repeats = distinct(first) < distinct(first.map((cell, row) => `${cell}\n${pairs[row]}`));
  if (names.join('') === '' || arePlaceholders(names)) {
    if (endsInRelationships(first, middle, last)) return undefined;
    if (arePredicates(middle) || (distinct(middle) === 1 && middle.length > 1)) return 'triples';
    return repeats && (distinct(middle) < middle.length || repeatedShare(first) > 0.5) ? 'triples' : undefined;
  }
  if (!repeats) return 'subjects';
  if (arePredicates(middle) || namedRoles(names).relationship === 1) return 'triples';
  // A few subjects with two rows are a slip in a table of subjects.
  if (repeatedShare(first) <= 0.5 || repeatedShare(middle) <= 0.5) return 'subjects';
  const keepsObjectsApart = distinct(last) === distinct(pairs);
  return keepsObjectsApart && !middle.every(isNumber) ? 'triples' : undefined;
}

/** Whole numbers under no name or an index's, or a count of the rows beside columns that have a subject of their own. */
function isIndex([column, ...rest]: readonly Candidate[], hasHeader: boolean): boolean {
  if (rest.length < 2 || !areIntegers(column.cells)) return false;
  if (hasHeader && isIndexName(column.name)) return true;
  if (column.cells.length < 2 || !counts(column.cells) || namedRoles([column.name]).subject === 0) return false;
  if (namedTriple(rest) || (rest.length === 3 && layoutOfThree(rest) === 'triples')) return true;
  if (!hasHeader && rest.length === 2) return false;
  const { cells } = rest[0];
  return distinct(cells) === cells.length && !cells.some((cell) => cell === '' || isNumber(cell));
}

function checkGiven(given: readonly (TableRole | undefined)[], layout: Layout | undefined): void {
  const count = (role: TableRole): number => given.filter((other) => other === role).length;
  const refusal = (cause: string, fix = NAME_ROLES): OpenChoice => new OpenChoice('columns', { cause, fix });
  if (count('subject') > 1) throw refusal('Only one column can be the subject.');
  if (count('relationship') > 1 || (count('relationship') === 1 && layout === 'subjects')) {
    throw refusal(
      'Only triples have a relationship column, and only one.',
      'Where the header names the relationships, give those columns the role object in --columns.',
    );
  }
  if (count('relationship') === 1 && count('object') > 1) throw refusal('Triples have only one object column.');
}

/** Columns get the roles that the user gave, then those that their names say, and then the usual order. */
export function rolesOf(
  names: readonly string[],
  rows: readonly GridRow[],
  hasHeader: boolean,
  choices: Choices,
): Roles {
  const given = givenRoles(choices.columns, names, TABLE_ROLES);
  checkGiven(given, choices.tableLayout);
  const reasons = new Map<number, string>();
  let left = names
    .map((name, place) => ({ name, place, cells: rows.map(({ cells }) => cells[place]) }))
    .filter(({ name, place, cells }) => {
      if (given[place] !== undefined) return given[place] !== 'skip';
      if (/^__index_level_\d__$/.test(name) && areIntegers(cells)) reasons.set(place, 'an index');
      return !reasons.has(place);
    });
  while (left.length > 0 && given[left[0].place] === undefined && isIndex(left, hasHeader)) {
    reasons.set(left[0].place, 'an index');
    left = left.slice(1);
  }
  const withRole = (role: TableRole): Candidate | undefined => left.find(({ place }) => given[place] === role);
  const result = (layout: Layout, roleOf: (column: Candidate) => TableRole, doubt?: OpenChoice): Roles => {
    const roles = new Map(left.map((column) => [column.place, roleOf(column)]));
    const columns = names.map((name, place) => ({
      name,
      role: roles.get(place) ?? 'skip',
      reason: reasons.get(place),
    }));
    return { layout, columns, doubt };
  };

  const named = namedTriple(left);
  const open = left.filter(({ place }) => given[place] === undefined);
  const ordered = [...left].sort((a, b) => Number(b === withRole('subject')) - Number(a === withRole('subject')));
  const givenObjects = given.filter((role) => role === 'object').length;
  const guessLayout = (): Layout | undefined => {
    if (withRole('relationship')) return 'triples';
    if (open.length === 0 || givenObjects > 1) return 'subjects';
    if (named) return 'triples';
    return left.length === 3 ? layoutOfThree(ordered) : 'subjects';
  };
  const layout = choices.tableLayout ?? guessLayout();

  if (layout === 'subjects') {
    const ends = namedRoles(left.map(({ name }) => name));
    // The first column is the subject, unless it is an edge's target.
    const subject =
      withRole('subject') ?? (ends.object === 0 && ends.subject === 1 && open.includes(left[1]) ? left[1] : open[0]);
    const lack = subject === undefined ? 'No column is the subject.' : left.length < 2 && 'No column holds objects.';
    const doubt = lack ? new OpenChoice('columns', { cause: lack, fix: NAME_ROLES }) : undefined;
    return result(layout, (column) => (column === subject ? 'subject' : 'object'), doubt);
  }

  const chosen = TRIPLE_ROLES.map((role, order) => withRole(role) ?? open.find((column) => column === named?.[order]));
  const spare = open.filter((column) => !chosen.includes(column));
  const lacking = chosen.filter((column) => !column).length;
  const fits = lacking === 0 || lacking === spare.length;
  const triple = chosen.map((column) => column ?? spare.shift());
  const roleOf = (column: Candidate): TableRole => TRIPLE_ROLES[triple.indexOf(column)] ?? 'skip';
  if (!fits) {
    const cause = `Triples need a subject, a relationship and an object, and the table has ${countOf(left.length, 'column')} to read.`;
    return result('triples', roleOf, new OpenChoice('columns', { cause, fix: NAME_ROLES }));
  }
  const doubt = new OpenChoice('tableLayout', {
    cause: 'The three columns could be subject, relationship and object in that order, or something else.',
    fix: 'Add --table-layout triples, or --table-layout subjects for one row for each subject, or name the roles with --columns.',
  });
  return result('triples', roleOf, layout ? undefined : doubt);
}
