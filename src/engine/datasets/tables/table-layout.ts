/** Turns a grid of cells into a table: finds its header, its rows of data, and the role of each column. */
import { LIMITS } from '../../facts/settings/limits';
import { FORMULA } from '../../formats/bytes/csv';
import { type Choices, OpenChoice } from '../../reading/choices';
import { isNamedBy, lacksCorner } from '../../reading/columns';
import { filledCells } from '../../reading/dialect';
import { checkCells, type Grid, type GridRow } from '../../reading/grids/grid';
import { commentDoubt } from '../../reading/grids/other-lines';
import { columnName, newReading, problemAt, type Reading, SKIPS, skip } from '../../reading/reading';
import { quote } from '../../settings/message-text';
import { formatCount } from '../../settings/numbers';
import { namesRoles } from './column-names';
import { type FirstRow, headerDoubt, isSameRow, joinedHeader, judgeFirstRow, titleLength } from './table-header';
import { type Roles, rolesOf, type TableLayout } from './table-roles';
import { withoutTotals } from './table-totals';

const SHOWN_ROWS = 7;
const SHOWN_CHARACTERS = 200;
const LAYOUTS: Record<TableLayout, string> = { subjects: 'one row for each subject', triples: 'one fact in each row' };

export interface Table {
  readonly layout: TableLayout;
  /** The number of the header's row, or of the first row if there is no header. */
  readonly firstRow: number;
  readonly rows: readonly GridRow[];
}

/**
 * Normalizes a cell, so that labels do not differ by spacing, by how accents are stored, or by the apostrophe that
 * Tokenloom writes before text that looks like a formula.
 */
function tidy(cell: string): string {
  if (/^[\w/.-]*$/.test(cell)) return cell;
  const text = cell
    .normalize('NFC')
    .replace(/[\u200b\ufeff]/g, '')
    .replace(/\s+/g, ' ')
    .trim();
  return text.startsWith("'") && FORMULA.test(text.slice(1)) ? text.slice(1) : text;
}

/** The rows from the first one of the table on, with a cell for the corner that R leaves out. */
function bodyOf(grid: Grid, choices: Choices, reading: Reading): GridRow[] {
  const tidied = grid.rows.map(({ row, cells }) => ({ row, cells: cells.map(tidy) }));
  const rows = tidied.filter(({ cells }) => cells.some(Boolean));
  skip(reading, SKIPS.empty, undefined, tidied.length - rows.length);
  if (grid.columns) return [{ row: 0, cells: grid.columns.map(({ name }) => tidy(name)) }, ...rows];

  const lacksCornerAt = (place: number): boolean =>
    choices.header !== 'no' &&
    lacksCorner(
      rows[place].cells,
      rows.slice(place + 1).map(({ cells }) => cells),
      Boolean(grid.startsQuoted) && rows[place].cells.length > 1,
    );
  const first = rows.length > 0 && lacksCornerAt(0) && rows[1].cells.length > 2 ? 0 : titleLength(rows);
  if (first < 0) {
    const fix = 'Give a table with a header and rows of facts, or name its separator with --separator.';
    throw new OpenChoice('separator', { cause: 'The file has no row with two cells.', fix });
  }
  skip(reading, SKIPS.title, `row ${rows[0].row}`, first);
  const body = rows.slice(first);
  if (lacksCornerAt(first)) body[0] = { ...body[0], cells: ['', ...body[0].cells] };
  return body;
}

/** Gives every row the same columns. A column with nothing in it is dropped, unless `keepsEmpty` is set. */
function withSameColumns(rows: readonly GridRow[], keepsEmpty: boolean, reading: Reading): GridRow[] {
  const isUsed: boolean[] = [];
  for (const { cells } of rows)
    for (const [column, cell] of cells.entries()) isUsed[column] ||= keepsEmpty || cell !== '';
  const columns = isUsed.flatMap((used, column) => (used ? [column] : []));
  if (columns.length > LIMITS.relationships + 1)
    throw problemAt(
      'Row',
      rows[0].row,
      'there are too many columns',
      `Keep at most ${formatCount(LIMITS.relationships)}.`,
    );
  checkCells(rows.length * columns.length);
  skip(reading, { unit: 'empty column' }, undefined, isUsed.length - columns.length);
  return rows.map(({ row, cells }) => ({ row, cells: columns.map((column) => cells[column] ?? '') }));
}

/** Where spaces separate the cells, or nothing names the columns, a row of another width has been cut wrongly. */
function checkWidths(rows: readonly GridRow[], reading: Reading): void {
  const isSpaced = reading.found.separator === 'space';
  const width = isSpaced ? rows[0].cells.length : rows[0].cells.findLastIndex(Boolean) + 1;
  const odd = rows.find(({ cells }) => (isSpaced ? cells.length !== width : filledCells(cells.slice(width)) > 0));
  if (!odd) return;
  const cause = `there are ${odd.cells.length} cells, and row ${formatCount(rows[0].row)} has ${width}`;
  const fix = 'Put quotes around a cell that holds the separator, or name another with --separator.';
  throw problemAt('Row', odd.row, cause, fix, 'separator');
}

/** The roles that all rows would have as data, with no choices made. */
function rolesAsData(rows: readonly GridRow[]): Roles {
  const columns = rows[0].cells.map(() => ({ name: '' }));
  return rolesOf({ columns, rows, hasHeader: false }, {}, newReading());
}

function firstRowKindOf(rows: readonly GridRow[]): FirstRow {
  return judgeFirstRow(rows, () => {
    const { layout, doubt } = rolesAsData(rows);
    return layout === 'subjects' || doubt?.choice === 'tableLayout';
  });
}

/** The last comment as a header row, if it looks like one, because `numpy.savetxt` writes its header as a comment. */
function commentedHeader({ lastComment }: Grid, rows: readonly GridRow[], choices: Choices): GridRow[] {
  const cells = lastComment?.cells.map(tidy) ?? [];
  const fits =
    lastComment && cells.length === rows[0].cells.length && cells.every((cell) => /^\p{L}[\w-]*$/u.test(cell));
  if (!fits || firstRowKindOf(rows) === 'header') return [];
  const header = { row: lastComment.row, cells };
  return namesRoles(cells) || isNamedBy(choices.columns, cells) || firstRowKindOf([header, ...rows]) === 'header'
    ? [header]
    : [];
}

function recordFirstRows(rows: readonly GridRow[], reading: Reading): void {
  reading.firstRows = rows
    .slice(0, SHOWN_ROWS)
    .map(({ row, cells }) => ({ row, cells: cells.map((cell) => cell.slice(0, SHOWN_CHARACTERS)) }));
}

/** Warns if another column is named more like a subject than the one that was taken for it. */
function warnOfOtherSubject({ columns, warnings }: Reading): void {
  const subject = columns.findIndex(({ role }) => role === 'subject');
  const other = columns.find(({ name, role }) => role === 'object' && /^(name|subject|entity)$/i.test(name));
  if (!other || /^(name|subject|entity|key|code)$|id$/i.test(columns[subject].name)) return;
  const warning = `The subject is ${columnName(columns[subject], subject)}, though ${quote(other.name)} could be meant.`;
  warnings.set(warning, `If so, add --columns ${other.name}=subject.`);
}

/** The table's rows with its header as the first, if it has one, and whether the user or the file says that it has. */
function headedRows(grid: Grid, choices: Choices, reading: Reading): { all: GridRow[]; hasHeader?: boolean } {
  const body = bodyOf(grid, choices, reading);
  recordFirstRows(body, reading);
  if (reading.found.separator === 'space') checkWidths(body, reading);
  const rows = withSameColumns(body, grid.columns !== undefined, reading);
  if (grid.columns) return { all: rows, hasHeader: true };
  if (choices.header === 'no') return { all: rows, hasHeader: false };

  const joined = joinedHeader(rows, Boolean(grid.hasMergedCells));
  if (joined) {
    reading.format.push(`${joined.length} rows of names`);
    return { all: [joined.header, ...rows.slice(joined.length)], hasHeader: true };
  }
  const commented = grid.hasHeader === undefined ? commentedHeader(grid, rows, choices) : [];
  if (commented.length > 0) skip(reading, SKIPS.comment, undefined, -1);
  const all = [...commented, ...rows];
  return { all, hasHeader: choices.header === 'yes' || isNamedBy(choices.columns, all[0].cells) || grid.hasHeader };
}

function checkLabels(grid: Grid, { columns }: Roles): void {
  const nested = columns.findIndex(({ role }, place) => role !== 'skip' && grid.columns?.[place].holds);
  if (nested < 0) return;
  const cause = `The column ${columnName(columns[nested], nested)} holds lists or objects, which are not labels.`;
  const field = grid.columns?.find(({ group }) => group === nested)?.name;
  const remedy = field ? `Name one of its fields, such as ${quote(field)},` : 'Give each fact a row,';
  throw new OpenChoice('columns', { cause, fix: `${remedy} or add --columns ${nested + 1}=skip.` });
}

export function tableOf(grid: Grid, choices: Choices, reading: Reading): Table {
  const { all, hasHeader: said } = headedRows(grid, choices, reading);
  const [first] = all;
  const firstRowKind = said === undefined ? firstRowKindOf(all) : said ? 'header' : 'data';
  const hasHeader = firstRowKind !== 'data';
  if (!hasHeader && grid.rowLikeComment) {
    reading.found.comments = undefined;
    throw commentDoubt(grid.rowLikeComment);
  }
  const columns = first.cells.map((name, place) => ({ ...grid.columns?.[place], name: hasHeader ? name : '' }));
  const data = hasHeader ? all.slice(1).filter(({ cells }) => grid.columns || !isSameRow(cells, first.cells)) : all;
  skip(reading, SKIPS.header, undefined, all.length - data.length - Number(hasHeader));
  if (!grid.columns) reading.found.header = hasHeader ? 'yes' : 'no';
  reading.columns = columns.map(({ name }) => ({ name, role: 'skip' }));
  recordFirstRows(data, reading);
  if (data.length === 0) {
    const fix = 'Put a row for each subject under the header, or add --header no if that row is a fact.';
    throw new OpenChoice('header', { cause: 'The table has no facts.', fix });
  }

  const rows = withoutTotals(data, choices, reading);
  const roles = rolesOf({ columns, rows, hasHeader, isCounted: grid.isCounted }, choices, reading);
  const { layout, doubt } = roles;
  Object.assign(reading, { columns: roles.columns, layout: LAYOUTS[layout] });
  reading.found.tableLayout = doubt?.choice === 'tableLayout' ? undefined : layout;

  // One row for each subject is nearly always under a header. Triples and spaced text come as often without.
  const mayLackHeader = (): boolean =>
    layout === 'triples' ||
    reading.found.separator === 'space' ||
    (columns.length === 3 && !choices.tableLayout && !choices.columns && !rolesAsData(all).doubt);
  // A row with no relationship is no fact. pandas writes such a header for an index level without a name.
  const mayBeFact = first.cells[roles.columns.findIndex(({ role }) => role === 'relationship')] !== '';
  if (mayBeFact && (firstRowKind === 'both' || (firstRowKind === 'neither' && mayLackHeader()))) {
    reading.found.header = undefined;
    reading.columns = roles.columns.map((column) => ({ ...column, name: '' }));
    recordFirstRows(all, reading);
    throw headerDoubt(first);
  }
  if (!hasHeader && filledCells(first.cells) === 3 && !choices.columns) checkWidths(all, reading);
  if (doubt) throw doubt;
  checkLabels(grid, roles);
  if (layout === 'subjects' && !choices.columns) warnOfOtherSubject(reading);
  if (layout === 'subjects' && !hasHeader && said === undefined)
    reading.warnings.set(
      `Row ${formatCount(first.row)} was read as facts, so the relationships have no names.`,
      'If it is a header, add --header yes.',
    );
  return { layout, rows, firstRow: first.row };
}
