/**
 * Decides which column is the subject, the relationship and the object. What the user says comes first, then what the
 * file says, then the columns' names, and last their order. What was only guessed is checked in `role-checks.ts`.
 */
import { type Choices, OpenChoice, TABLE_ROLES, type TableRole } from '../../reading/choices';
import { areIntegers, givenRoles, isCounting, isIndexName } from '../../reading/columns';
import type { DeclaredColumn, GridRow } from '../../reading/grids/grid';
import { type Column, columnName, type Reading } from '../../reading/reading';
import { countOf } from '../../settings/numbers';
import {
  areIds,
  areNames,
  arePredicates,
  areRandomIds,
  areUnique,
  determines,
  distinct,
  isNumber,
  type TableColumn,
} from './cell-shapes';
import {
  arePlaceholders,
  isEdgeKeyName,
  isEdgeName,
  isEverydayName,
  isSubjectName,
  namedRoles,
  TRIPLE_ROLES,
} from './column-names';
import { objectsDoubt, orderDoubt, punctuationDoubt, subjectDoubt, type Triple } from './role-checks';

const NAME_ROLES = 'Name the roles with --columns, as in --columns subject,relationship,object.';
const NAME_LAYOUT =
  'Add --table-layout triples, or --table-layout subjects for one row for each subject, or name the roles with --columns.';
/** Matches the cells of Gephi's column `Type`, which gives an edge's direction and not its relationship. */
const DIRECTION = /^((un)?directed|mutual|)$/i;

export type TableLayout = NonNullable<Choices['tableLayout']>;

/** The rows of a table under its header. */
export interface HeadedRows {
  /** The columns, whose names are empty if the table has no header. */
  readonly columns: readonly DeclaredColumn[];
  readonly rows: readonly GridRow[];
  readonly hasHeader: boolean;
  readonly isCounted?: boolean;
}

export interface Roles {
  readonly layout: TableLayout;
  readonly columns: readonly Column[];
  /** The question to put to the user, if the roles are only a first suggestion. */
  readonly doubt?: OpenChoice;
}

/** A column that is not skipped, with the role that the user gave it. */
interface Candidate extends TableColumn {
  readonly given?: TableRole;
}

interface Assignment {
  readonly layout: TableLayout;
  roleOf(column: Candidate): TableRole;
  readonly doubt?: OpenChoice;
}

/** The share of cells that are not the only one with their text. */
function repeatedShare(cells: readonly string[]): number {
  const seen = new Map<string, number>();
  for (const cell of cells) seen.set(cell, (seen.get(cell) ?? 0) + 1);
  return cells.filter((cell) => seen.get(cell) !== 1).length / cells.length;
}

/** The columns that a header names as subject, relationship and object. Of three columns, two names are enough. */
function namedTriple(columns: readonly Candidate[]): Candidate[] | undefined {
  const labelsEdges = (place: number): boolean => !columns[place].cells.every((cell) => DIRECTION.test(cell));
  const named = namedRoles(
    columns.map(({ name }) => name),
    labelsEdges,
  );
  const places = TRIPLE_ROLES.map((role) => named[role]);
  const unnamed = columns.filter((_, place) => !places.includes(place));
  const isEnough = !places.includes(-1) || (columns.length === 3 && named.relationship >= 0 && unnamed.length === 1);
  return isEnough ? places.map((place) => columns[place] ?? unnamed[0]) : undefined;
}

/**
 * The layout of a table whose header names a triple. That may also be the header of a table of subjects, as
 * `name,type,source,target` is. The result is undefined if both readings are equally good.
 */
function layoutOfNamed([first, ...rest]: readonly Candidate[], triple: readonly Candidate[]): TableLayout | undefined {
  const [subject, relationship, object] = triple;
  const areAttributes = isEverydayName(object.name) && isEdgeName(relationship.name);
  // Under `subject,type,target,age`, triples would leave out a column that is as good an attribute as the others.
  const isWideSubject = first === subject && !isEverydayName(subject.name) && rest.length > 2;
  if (isWideSubject && areAttributes && areUnique(first.cells)) return undefined;
  const hasRoleName = Object.values(namedRoles([first.name])).includes(0) || first === relationship;
  const isKey = /(id|key|edge)$/i.test(first.name) || first.name === '';
  const holdsNames = isSubjectName(first.name) ? areUnique(first.cells) : areNames(first.cells) && !areIds(first.cells);
  if (first === subject || hasRoleName) return 'triples';
  if (isKey || !holdsNames) {
    // Under `flight_id,from,to,type`, every name is also an ordinary attribute of what the first column identifies.
    const identifiesThings = !isEdgeKeyName(first.name) && areUnique(first.cells);
    return identifiesThings && areAttributes && isEverydayName(subject.name) ? undefined : 'triples';
  }
  const hasEverydayEnd = [subject, object].some(({ name }) => isEverydayName(name));
  if (isSubjectName(first.name) && (isEdgeName(relationship.name) || first === object)) return 'subjects';
  return hasEverydayEnd || first === object ? undefined : 'triples';
}

/** The layout of three columns whose names do not settle it, or undefined if the evidence is split. */
function layoutOfThree(columns: readonly Candidate[]): TableLayout | undefined {
  const names = columns.map(({ name }) => name);
  const [first, middle] = columns.map(({ cells }) => cells);
  const repeats = !determines(columns[0], columns[1]) || !determines(columns[0], columns[2]);
  if (names.join('') === '' || arePlaceholders(names)) {
    if (arePredicates(middle) || (distinct(middle) === 1 && middle.length > 1)) return 'triples';
    return repeats && (distinct(middle) < middle.length || repeatedShare(first) > 0.5) ? 'triples' : undefined;
  }
  if (!repeats) return 'subjects';
  if (arePredicates(middle) || namedRoles(names).relationship === 1) return 'triples';
  // A few subjects with two rows are more likely a mistake in a table of subjects than a sign of triples.
  if (repeatedShare(first) <= 0.5 || repeatedShare(middle) <= 0.5) return 'subjects';
  const keepsObjectsApart = determines(columns[2], columns[1]);
  return keepsObjectsApart && !middle.every(isNumber) ? 'triples' : undefined;
}

/**
 * Whether the first column is an index: whole numbers under no name or under an index's name, or a count of the rows
 * beside columns that have a subject of their own.
 */
function isIndex([column, ...rest]: readonly Candidate[], hasHeader: boolean): boolean {
  if (column.given || rest.length < 2 || !areIntegers(column.cells)) return false;
  if (hasHeader && isIndexName(column.name)) return true;
  if (column.cells.length < 2 || !isCounting(column.cells) || namedRoles([column.name]).subject === 0) return false;
  if (namedTriple(rest) || (rest.length === 3 && layoutOfThree(rest) === 'triples')) return true;
  return (hasHeader || rest.length > 2) && areNames(rest[0].cells);
}

function checkGiven(given: readonly (TableRole | undefined)[], layout: TableLayout | undefined): void {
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

/** The roles that the user gave. A list of roles may leave out the derived columns, and a skipped group skips its fields. */
function rolesGiven(columns: readonly DeclaredColumn[], choices: Choices): (TableRole | undefined)[] {
  const { columns: entries = [] } = choices;
  const stored = columns.filter(({ isDerived }) => !isDerived).length;
  const isShortList = entries.length === stored && !entries.some((entry) => entry.includes('='));
  const whole = isShortList ? columns.map((_, place) => entries[place] ?? 'skip') : entries;
  const names = columns.map(({ name }) => name);
  const given = givenRoles(whole, names, TABLE_ROLES);
  checkGiven(given, choices.tableLayout);
  return columns.map(({ group }, place) => given[place] ?? (given[group ?? -1] === 'skip' ? 'skip' : undefined));
}

/** The columns that are left to take a role, with the file's own index first. Fills `reasons` for the others. */
function candidatesOf(table: HeadedRows, choices: Choices, reasons: Map<number, string>): Candidate[] {
  const { columns, rows, hasHeader } = table;
  const given = rolesGiven(columns, choices);
  const all = columns
    .map(({ name }, place) => ({ name, place, given: given[place], cells: rows.map(({ cells }) => cells[place]) }))
    .sort((a, b) => Number(columns[b.place].isIndex ?? 0) - Number(columns[a.place].isIndex ?? 0));
  const hasSubject = given.includes('subject');
  const { subject, object } = namedRoles(columns.map(({ name }) => name));
  const index = all.find(({ place, cells, given: role }) => columns[place].isIndex && !role && !areIntegers(cells));
  for (const { name, place, cells } of all.filter((column) => !column.given)) {
    const { holds, isIndex: isMarked, isDerived } = columns[place];
    const isUnnamedIndex = /^__index_level_\d__$/.test(name) && areIntegers(cells);
    if (holds === 'group') reasons.set(place, 'a group of fields');
    else if (isUnnamedIndex || (isMarked && isDerived && hasSubject)) reasons.set(place, 'an index');
    else if (!isMarked && index?.cells.every((cell, row) => cell === cells[row]))
      reasons.set(place, 'a copy of the index');
    else if (subject >= 0 && object >= 0 && place !== subject && place !== object && areRandomIds(cells) && place > 0)
      reasons.set(place, 'an ID of the row');
  }
  let left = all.filter(({ place, given: role }) => role !== 'skip' && !reasons.has(place));
  while (left.length > 0 && isIndex(left, hasHeader)) {
    reasons.set(left[0].place, 'an index');
    left = left.slice(1);
  }
  return left;
}

const withRole = (columns: readonly Candidate[], role: TableRole): Candidate | undefined =>
  columns.find(({ given }) => given === role);
const withoutRole = (columns: readonly Candidate[]): Candidate[] => columns.filter(({ given }) => !given);

function guessLayout(columns: readonly Candidate[]): TableLayout | undefined {
  if (withRole(columns, 'relationship')) return 'triples';
  const givenObjects = columns.filter(({ given }) => given === 'object').length;
  if (withoutRole(columns).length === 0 || givenObjects > 1) return 'subjects';
  const subject = withRole(columns, 'subject');
  const named = namedTriple(columns);
  if (named) return subject && named.includes(subject) ? 'triples' : layoutOfNamed(columns, named);
  const ordered = columns.toSorted((a, b) => Number(b === subject) - Number(a === subject));
  return columns.length === 3 ? layoutOfThree(ordered) : 'subjects';
}

function asSubjects(columns: readonly Candidate[]): Assignment {
  const open = withoutRole(columns);
  const ends = namedRoles(columns.map(({ name }) => name));
  // The first column is the subject, unless it is an edge's target.
  const isReversed = ends.object === 0 && ends.subject === 1 && open.includes(columns[1]);
  const subject = withRole(columns, 'subject') ?? (isReversed ? columns[1] : open[0]);
  const roleOf = (column: Candidate): TableRole => (column === subject ? 'subject' : 'object');
  if (subject === undefined || columns.length < 2) {
    const cause = subject ? 'No column holds objects.' : 'No column is the subject.';
    return { layout: 'subjects', roleOf, doubt: new OpenChoice('columns', { cause, fix: NAME_ROLES }) };
  }
  const objects = open.filter((column) => column !== subject);
  const doubt =
    (subject.given ? undefined : subjectDoubt(subject, columns)) ?? objectsDoubt(objects, columns.length - 1);
  return { layout: 'subjects', roleOf, doubt };
}

/**
 * Assigns the roles of a triple. `checkOrder` is called if nothing but their order gave the three columns their roles.
 */
function asTriples(columns: readonly Candidate[], checkOrder: (triple: Triple) => OpenChoice | undefined): Assignment {
  const open = withoutRole(columns);
  const named = namedTriple(columns);
  const chosen = TRIPLE_ROLES.map(
    (role, order) => withRole(columns, role) ?? open.find((column) => column === named?.[order]),
  );
  const spare = open.filter((column) => !chosen.includes(column));
  const lacking = chosen.filter((column) => !column).length;
  const fits = lacking === 0 || lacking === spare.length;
  const triple = chosen.map((column) => column ?? spare.shift());
  const roleOf = (column: Candidate): TableRole => TRIPLE_ROLES[triple.indexOf(column)] ?? 'skip';
  if (!fits) {
    const cause = `Triples need a subject, a relationship and an object, and the table has ${countOf(columns.length, 'column')} to read.`;
    return { layout: 'triples', roleOf, doubt: new OpenChoice('columns', { cause, fix: NAME_ROLES }) };
  }
  const [subject, relationship, object] = columns;
  const isByOrder = lacking === 3 && namedRoles([relationship.name]).relationship < 0;
  return { layout: 'triples', roleOf, doubt: isByOrder ? checkOrder([subject, relationship, object]) : undefined };
}

function layoutDoubt(columns: readonly Candidate[]): OpenChoice {
  const cause = namedTriple(columns)
    ? `Each row could be one fact, or the facts of the subject in ${columnName(columns[0], columns[0].place)}.`
    : 'The three columns could be subject, relationship and object in that order, or something else.';
  return new OpenChoice('tableLayout', { cause, fix: NAME_LAYOUT });
}

/** The layout of a table and the role of each column. Warnings about guessed roles are added to `reading`. */
export function rolesOf(table: HeadedRows, choices: Choices, reading: Reading): Roles {
  const reasons = new Map<number, string>();
  const candidates = candidatesOf(table, choices, reasons);
  const guessed = choices.tableLayout ?? guessLayout(candidates);
  // A user who says that the rows are triples has also said that they are in the usual order.
  const checkOrder = (triple: Triple): OpenChoice | undefined =>
    choices.tableLayout ? undefined : orderDoubt(triple, Boolean(table.isCounted), reading);
  const { layout, roleOf, doubt } = guessed === 'subjects' ? asSubjects(candidates) : asTriples(candidates, checkOrder);

  const used = candidates.filter((column) => roleOf(column) !== 'skip');
  const roles = new Map(used.map((column) => [column.place, roleOf(column)]));
  const columns = table.columns.map(({ name }, place) => ({
    name,
    role: roles.get(place) ?? 'skip',
    reason: reasons.get(place),
  }));
  const isUnsettled = guessed === undefined && !(doubt && table.isCounted);
  return {
    layout,
    columns,
    doubt: punctuationDoubt(withoutRole(used), used) ?? (isUnsettled ? layoutDoubt(candidates) : doubt),
  };
}
