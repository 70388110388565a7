/** The user's own facts, from CSV or TSV: one row for each subject, or subject, relationship, object triples. */
import Papa from 'papaparse';
import { NONE } from '../facts/graph';
import { LIMITS } from '../facts/limits';
import type { FactsDesign } from '../facts/schema';
import { FORMULA } from '../formats/csv';
import { decodeLegacyText } from '../reading/decode';
import { formatBytes, formatCount } from '../settings/numbers';
import { InputError, quote } from '../settings/problem';

const MAX_TABLE_BYTES = 30_000_000;
const DELIMITERS = [',', ';', '\t', '|'];
const SNIFFED_ROWS = 50;
const ROLE_NAMES = [
  /^(subjects?|subj|s|head|entity)$/i,
  /^(relationships?|relations?|rel|r|predicate|p|property|attribute)$/i,
  /^(objects?|obj|o|tail|value)$/i,
];

export type TableLayout = 'subjects' | 'triples';

interface Line {
  /** As a spreadsheet numbers it. */
  readonly row: number;
  readonly cells: readonly string[];
}

interface Triple {
  readonly row: number;
  readonly parts: readonly string[];
}

export function checkTableSize(bytes: number): void {
  if (bytes > MAX_TABLE_BYTES)
    throw new InputError({
      cause: `The table is larger than ${formatBytes(MAX_TABLE_BYTES)}.`,
      fix: 'Give a part of it.',
    });
}

function rowError(row: number, cause: string, fix: string): InputError {
  return new InputError({ line: row, cause: `Row ${formatCount(row)}: ${cause}.`, fix });
}

/** The delimiter that cuts the most rows into the same number of cells; of equals, the one that gives more cells. */
function delimiterOf(text: string): string {
  const declared = /^"?sep=(.)"?\n/.exec(text)?.[1];
  const scoreOf = (delimiter: string): number => {
    const rows = Papa.parse<string[]>(text.slice(0, 1_000_000), {
      delimiter,
      newline: '\n',
      preview: SNIFFED_ROWS,
    }).data;
    const widths = rows.map(({ length }) => length).filter((width) => width > 1);
    return Math.max(0, ...widths.map((width) => widths.filter((other) => other === width).length + 1 - 1 / width));
  };
  return declared ?? DELIMITERS.reduce((best, delimiter) => (scoreOf(delimiter) > scoreOf(best) ? delimiter : best));
}

/** Spacing and the way that accents are stored do not make two labels differ, nor does our own guard against formulas. */
function tidy(cell: string): string {
  const text = cell
    .normalize('NFC')
    .replace(/\s+/g, ' ')
    .replace(/[\u200b\ufeff]/g, '')
    .trim();
  return text.startsWith("'") && FORMULA.test(text.slice(1)) ? text.slice(1) : text;
}

function linesOf(text: string, notes: string[]): Line[] {
  const delimiter = delimiterOf(text);
  // A quote after the delimiter and a space still opens a quoted cell.
  const spaced =
    delimiter === '\t'
      ? text
      : text.replaceAll(`${delimiter} "`, (match, place: number) =>
          /^ ?"[,;|\n]/.test(text.slice(place + 1, place + 4)) ? match : `${delimiter}"`,
        );
  const { data, errors } = Papa.parse<string[]>(spaced, { delimiter, newline: '\n' });
  if (errors.length > 0)
    throw rowError(
      (errors[0].row ?? 0) + 1,
      'a quote is not closed where its cell ends',
      'Close it, and write a quote inside a cell twice.',
    );

  const lines = data
    .map((cells, place) => ({ row: place + 1, cells: cells.map(tidy) }))
    .filter(({ cells }) => cells.some(Boolean));
  const first = lines.findIndex(
    ({ cells }) => cells.filter(Boolean).length > 1 || (cells.length === 2 && cells[0] === ''),
  );
  if (first < 0)
    throw new InputError({
      cause: 'The file has no row with two cells.',
      fix: 'Give a CSV or TSV with a header and rows of facts.',
    });
  if (first > 0) notes.push(`The text above row ${lines[first].row} was skipped as a title.`);
  const body = lines.slice(first);
  const width = body.reduce((most, { cells }) => Math.max(most, cells.length), 0);
  if (width > LIMITS.relationships + 1)
    throw rowError(body[0].row, 'there are too many columns', `Keep at most ${formatCount(LIMITS.relationships)}.`);
  const used = new Set(body.flatMap(({ cells }) => cells.flatMap((cell, column) => (cell ? [column] : []))));
  const columns = [...used].sort((a, b) => a - b);
  if (body.length * columns.length > 4 * LIMITS.storedGraphRows)
    throw new InputError({ cause: 'The table has too many cells.', fix: 'Give a part of it.' });
  return body.map(({ row, cells }) => ({ row, cells: columns.map((column) => cells[column] ?? '') }));
}

function* subjectRows([header, ...lines]: readonly Line[]): Generator<Triple> {
  const names = header.cells;
  for (const [column, name] of names.entries()) {
    if (column > 0 && name === '') {
      const row = lines.find(({ cells }) => cells[column])?.row ?? header.row;
      throw rowError(
        row,
        'a cell is in a column that has no name',
        'Name the column, or put quotes around a cell that holds the separator.',
      );
    }
    if (column > 0 && names.indexOf(name, 1) < column)
      throw rowError(header.row, `two columns are named ${quote(name)}`, 'Rename one.');
  }
  for (const { row, cells } of lines) {
    if (cells.every((cell, column) => cell === names[column])) continue;
    for (let column = 1; column < names.length; column++)
      yield { row, parts: [cells[0], names[column], cells[column]] };
  }
}

function triplesOf(lines: readonly Line[], layout: TableLayout | undefined, notes: string[]): Iterable<Triple> {
  const [first, ...rest] = lines;
  const named = ROLE_NAMES.map((pattern) => first.cells.findIndex((cell) => pattern.test(cell)));
  const isNamed = named.every((column) => column >= 0);
  const repeatsSubjects =
    new Set(lines.map(({ cells }) => cells[0])).size < new Set(lines.map(({ cells }) => String(cells))).size;
  if (layout === 'subjects' || (layout === undefined && !isNamed && !(first.cells.length === 3 && repeatsSubjects)))
    return subjectRows(lines);
  if (isNamed)
    return rest
      .filter(({ cells }) => String(cells) !== String(first.cells))
      .map(({ row, cells }) => ({ row, parts: named.map((column) => cells[column]) }));
  if (first.cells.length !== 3)
    throw rowError(first.row, 'triples need three columns', 'Name them subject, relationship and object.');

  const isData = rest.some(({ cells }) => cells[0] === first.cells[0] || cells[1] === first.cells[1]);
  notes.push(
    `It was read as subject, relationship, object triples, ${isData ? 'with no header' : `under the header in row ${first.row}`}.`,
  );
  return (isData ? lines : rest).map(({ row, cells }) => ({ row, parts: cells }));
}

function numberOf(numbers: Map<string, number>, label: string): number {
  if (!numbers.has(label)) numbers.set(label, numbers.size);
  return numbers.get(label) ?? 0;
}

/** Labels are taken as they are written, so one that is probably a slip for another deserves a word. */
function lookAlikeNotes(labels: readonly string[]): string[] {
  const seen = new Map<string, string>();
  for (const label of labels) {
    const key = label.normalize('NFKC').toLowerCase().replace(/\.$/, '');
    if (seen.has(key)) return [`${quote(seen.get(key))} and ${quote(label)} were read as different labels.`];
    seen.set(key, label);
  }
  return [];
}

/** Labels are numbered in order of first appearance. An empty cell is no fact. */
export function readTable(
  bytes: Uint8Array,
  layout?: TableLayout,
): { settings: Partial<FactsDesign>; notes: string[] } {
  checkTableSize(bytes.length);
  const { text, isLegacy } = decodeLegacyText(bytes);
  if (text.includes('\0')) throw new InputError({ cause: 'The file is not text.', fix: 'Save the sheet as CSV.' });
  const notes = isLegacy
    ? ['The file is not Unicode, and was read as Windows-1252. If labels look wrong, save it as CSV UTF-8.']
    : [];
  const subjects = new Map<string, number>();
  const relationships = new Map<string, number>();
  const columns: { objects: Map<string, number>; facts: Map<number, number> }[] = [];

  for (const { row, parts } of triplesOf(linesOf(text, notes), layout, notes)) {
    const [subject, relationship, object] = parts;
    if (object === '') continue;
    if (subject === '' || relationship === '')
      throw rowError(row, `${quote(object)} has no ${subject === '' ? 'subject' : 'relationship'}`, 'Fill that cell.');
    const place = numberOf(relationships, relationship);
    columns[place] ??= { objects: new Map(), facts: new Map() };
    const { objects, facts } = columns[place];
    const [head, tail] = [numberOf(subjects, subject), numberOf(objects, object)];
    if ((facts.get(head) ?? tail) !== tail)
      throw rowError(
        row,
        `${quote(subject)} has a second ${quote(relationship)}`,
        'Put the subjects in the first column, with one object for each relationship.',
      );
    facts.set(head, tail);
    if (subjects.size * relationships.size > LIMITS.storedGraphRows) {
      throw rowError(
        row,
        `subjects × relationships passes ${formatCount(LIMITS.storedGraphRows)}`,
        'Give a part of the table.',
      );
    }
  }
  if (subjects.size === 0)
    throw new InputError({ cause: 'The table has no facts.', fix: 'Put a row for each subject under the header.' });

  const objects = Array.from(subjects.values()).flatMap((subject) =>
    columns.map(({ facts }) => facts.get(subject) ?? NONE),
  );
  const labels = {
    subjects: [...subjects.keys()],
    relationships: [...relationships.keys()],
    objects: columns.map((column) => [...column.objects.keys()]),
  };
  for (const list of [labels.subjects, labels.relationships, ...labels.objects]) notes.push(...lookAlikeNotes(list));
  const settings = {
    subjects: subjects.size,
    relationships: relationships.size,
    objects: Math.max(...labels.objects.map(({ length }) => length)),
    stored_graph: {
      objects,
      minority_objects: [],
      nested_objects: [],
      question_subjects: [],
      holdout_subjects: [],
      tokens: null,
      labels,
    },
  };
  return { settings, notes };
}
