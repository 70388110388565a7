/**
 * Checks the guessed roles of a table's columns against the facts that they would give. A check that fails returns a
 * question for the user.
 */
import { OpenChoice } from '../../reading/choices';
import { isCounting } from '../../reading/columns';
import { columnName, type Reading } from '../../reading/reading';
import { quote } from '../../settings/message-text';
import { countOf } from '../../settings/numbers';
import {
  areIds,
  arePredicates,
  areRandomIds,
  determines,
  differentCells,
  distinct,
  isNumber,
  type TableColumn,
} from './cell-shapes';
import { isEverydayName, namedRoles } from './column-names';

/** With fewer rows than this, counts of different labels say little. */
const MIN_ROWS_TO_COMPARE = 20;
const MIN_ROWS_OF_UNIQUE_RELATIONSHIPS = 8;
const NEARLY_ALL = 0.9;
const MARKS_ONLY = /^[.,;:|]+$/;
/** Matches what programs print in place of rows that were left out, or between rows. */
const FILLER = /^(-{3,}|={3,}|\.{2,}|…)$/;

export type Triple = readonly [subject: TableColumn, relationship: TableColumn, object: TableColumn];

const nameOf = (column: TableColumn): string => columnName(column, column.place);
const sentenceCase = (text: string): string => text[0].toUpperCase() + text.slice(1);

function columnsDoubt(cause: string, fix: string): OpenChoice {
  return new OpenChoice('columns', { cause: sentenceCase(cause), fix });
}

/** The share of a column's different labels that another column has too. */
function overlap(column: TableColumn, other: TableColumn): number {
  const [own, others] = [differentCells(column.cells), differentCells(other.cells)];
  return [...own].filter((cell) => others.has(cell)).length / own.size;
}

/** The `--columns` that makes another column of the three the relationship, and keeps the order of the other two. */
function flagFor(triple: Triple, relationship: TableColumn): string {
  const ends = triple.filter((column) => column !== relationship);
  const roleOf = (column: TableColumn): string => ['subject', 'object'][ends.indexOf(column)] ?? 'relationship';
  const areFirstThree = triple.every(({ place }, order) => place === order);
  return `--columns ${triple.map((column) => `${areFirstThree ? '' : `${column.place + 1}=`}${roleOf(column)}`).join(',')}`;
}

/** Another column that would serve as the relationship at least as well as the middle one. */
function rivalRelationship([first, middle, last]: Triple, isCounted: boolean): TableColumn | undefined {
  const kinds = distinct(middle.cells);
  // OpenKE's files of IDs start with a count, and have the relationship last.
  if (isCounted && [first, middle, last].every(({ cells }) => areIds(cells))) return last;
  // Subjects and objects share labels, which relationships do not. Numbers are shared by chance.
  const sharesEntities = (end: TableColumn, rival: TableColumn): boolean =>
    !middle.cells.every(isNumber) && overlap(middle, end) >= 0.5 && overlap(rival, middle) + overlap(rival, end) === 0;
  if (distinct(first.cells) < kinds && sharesEntities(last, first)) return first;
  if (distinct(last.cells) >= kinds) return undefined;
  if (sharesEntities(first, last)) return last;
  const subjects = differentCells(first.cells);
  const [middleShared, lastShared] = [middle, last].map(
    ({ cells }) => cells.filter((cell) => subjects.has(cell)).length,
  );
  if (lastShared > middleShared || arePredicates(middle.cells)) return undefined;
  const isMuchSmaller = first.cells.length >= MIN_ROWS_TO_COMPARE && kinds > 3 * distinct(last.cells);
  return arePredicates(last.cells) || isMuchSmaller ? last : undefined;
}

/**
 * A column that behaves more like the relationship than the middle one does. Each relationship tends to have objects of
 * its own, so an object that recurs tells its relationship, and not its subject.
 */
function likelierRelationship([first, middle, last]: Triple): TableColumn | undefined {
  if (determines(last, middle)) return undefined;
  const kinds = distinct(middle.cells);
  const isToldBy = (objects: TableColumn, rival: TableColumn): boolean =>
    distinct(rival.cells) > 1 && distinct(rival.cells) < kinds && determines(objects, rival);
  if (isToldBy(last, first)) return first;
  return isToldBy(middle, last) ? last : undefined;
}

/** Checks three columns that were taken for subject, relationship and object by their order alone. */
export function orderDoubt(triple: Triple, isCounted: boolean, { warnings }: Reading): OpenChoice | undefined {
  const [first, middle, last] = triple;
  const [rows, kinds] = [middle.cells.length, distinct(middle.cells)];
  const orAsRead = `or ${flagFor(triple, middle)} if the order is right`;
  const rival = rivalRelationship(triple, isCounted);
  if (rival) {
    const cause = `${nameOf(rival)} could hold the relationships as well as ${nameOf(middle)}.`;
    return columnsDoubt(cause, `Add ${flagFor(triple, rival)}, ${orAsRead}.`);
  }
  if (arePredicates(middle.cells) && !arePredicates(first.cells)) return undefined;
  const smallest = distinct(first.cells) <= distinct(last.cells) ? first : last;
  const size = `${nameOf(middle)} would give ${countOf(kinds, 'relationship')} for ${countOf(rows, 'row')}`;
  if (rows >= MIN_ROWS_OF_UNIQUE_RELATIONSHIPS && kinds >= NEARLY_ALL * rows)
    return columnsDoubt(`${size}.`, `Name the roles, as in ${flagFor(triple, smallest)}, ${orAsRead}.`);
  const likelier = likelierRelationship(triple);
  if (kinds > 3 * distinct(first.cells) && overlap(first, last) === 0)
    warnings.set(
      `There are ${countOf(kinds, 'relationship')} for only ${countOf(distinct(first.cells), 'subject')}.`,
      `If the relationship comes first, add ${flagFor(triple, first)}.`,
    );
  else if (likelier)
    warnings.set(
      `The relationships were read from ${nameOf(middle)}, though ${nameOf(likelier)} could hold them.`,
      `If so, add ${flagFor(triple, likelier)}.`,
    );
  return undefined;
}

/** Checks that the columns whose roles were guessed hold labels, and not what is left of another notation. */
export function punctuationDoubt(guessed: readonly TableColumn[], all: readonly TableColumn[]): OpenChoice | undefined {
  const isMarks = (cell: string): boolean => cell === '' || MARKS_ONLY.test(cell);
  const marks = guessed.find(({ name, cells }) => isMarks(name) && cells.some(Boolean) && cells.every(isMarks));
  const filler = guessed[0]?.cells.find(
    (_, row) => all.length > 1 && all.every(({ cells }) => FILLER.test(cells[row])),
  );
  if (marks) {
    const cause = `${nameOf(marks)} holds only punctuation, such as ${quote(marks.cells.find(Boolean))}.`;
    return columnsDoubt(cause, `Add --columns ${marks.place + 1}=skip, or name every column's role.`);
  }
  const fix = "Remove it, or if those are labels, name every column's role with --columns.";
  return filler === undefined ? undefined : columnsDoubt(`A row has nothing but marks such as ${quote(filler)}.`, fix);
}

/** Checks a subject that was guessed, in a table with one row for each. */
export function subjectDoubt(subject: TableColumn, all: readonly TableColumn[]): OpenChoice | undefined {
  const places = namedRoles(all.map(({ name }) => name));
  const [named, ...others] = [places.subject, places.relationship, places.object].map((place) =>
    place < 0 || isEverydayName(all[place].name) ? undefined : all[place],
  );
  const isRowId =
    isCounting(subject.cells) || areRandomIds(subject.cells) || (/id$/i.test(subject.name) && areIds(subject.cells));
  if (!named || named === subject || !others.some(Boolean) || !isRowId) return undefined;
  return columnsDoubt(
    `${nameOf(subject)} holds IDs, and ${nameOf(named)} is named like the subject of one fact in each row.`,
    `Name the roles, as in --columns ${named.name}=subject,NAME=relationship,NAME=object. If the IDs are the subjects, add --columns ${subject.place + 1}=subject.`,
  );
}

/** Checks the columns that were guessed to be relationships, in a table with one row for each subject. */
export function objectsDoubt(guessed: readonly TableColumn[], objectColumns: number): OpenChoice | undefined {
  const ids = objectColumns > 1 ? guessed.find(({ cells }) => areRandomIds(cells)) : undefined;
  if (!ids) return undefined;
  const fix = `Add --columns ${ids.place + 1}=skip, or ${ids.place + 1}=object to keep them as facts.`;
  return columnsDoubt(`${nameOf(ids)} holds a unique ID for each row, which is seldom a fact.`, fix);
}
