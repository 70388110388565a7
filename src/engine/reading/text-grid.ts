/** Text as a grid: delimited, JSON or N-Triples. */
import { InputError, messageOf } from '../settings/problem';
import { isRecord } from '../settings/setting';
import { type Choices, SEPARATORS } from './choices';
import { type Dialect, dialectOf, filledCells, firstRecords, recordAt, recordsOf, type TextRecord } from './dialect';
import { cellText, type Grid, type GridRow, gridOfRecords } from './grid';
import { problemAt, type Reading, SKIPS, skip } from './reading';
import { unreadFormat } from './signatures';

const JSON_START = /^(?:\s|(?:#|\/\/|```).*\n)*(?:\{\s*"|\[\s*[[{]|\[\s*"[^\n]*\][ ,]*(?:\n|$))/;
const JSON_TOKEN = /("[^"\\]*(?:\\.[^"\\]*)*")(\s*:)?|-?\d[\d.eE+-]*|NaN/g;
const NODE = String.raw`<[^<>\s]*>|_:\S+`;
const LITERAL = String.raw`"[^"\\]*(?:\\.[^"\\]*)*"(?:@[\w-]+|\^\^<[^<>\s]*>)?`;
const TRIPLE = new RegExp(
  String.raw`^\s*(${NODE})\s*(<[^<>\s]*>)\s*(${NODE}|${LITERAL})\s*(${NODE})?\s*\.\s*(?:#.*)?$`,
);
const ESCAPES: Readonly<Record<string, string>> = { t: '\t', b: '\b', n: '\n', r: '\r', f: '\f' };

function* linesOf(text: string, reading: Reading): Generator<[number, string]> {
  for (const [place, line] of text.split('\n').entries()) {
    if (/^\s*(#|\/\/|```)/.test(line)) skip(reading, { unit: SKIPS.comment.unit }, `line ${place + 1}`);
    else if (line.trim() !== '') yield [place + 1, line];
  }
}

/** Numbers stay as they are spelled, and keys get a prefix, without which JavaScript would sort those that are numbers. */
function parseSpelled(json: string): unknown {
  return JSON.parse(
    json.replace(JSON_TOKEN, (token, text: string | undefined, colon: string | undefined) => {
      if (text !== undefined) return colon ? `"_${token.slice(1)}` : token;
      return token === 'NaN' ? 'null' : `"${token}"`;
    }),
  );
}

function jsonGrid(text: string, reading: Reading): Grid {
  const lines = [...linesOf(text, reading)];
  const parse = (line: number, json: string): unknown => {
    try {
      return parseSpelled(json.replace(/[,;]\s*$/, ''));
    } catch (error) {
      const reason = messageOf(error).replace(/,? (in JSON|at position|"|\.\.\.").*/s, '');
      throw problemAt(
        'Line',
        line,
        `this is not JSON (${reason})`,
        'Give one object on each line, or one list of objects.',
      );
    }
  };
  const isOneList = /^\s*\[\s*([[{]|$)/.test(lines[0][1]);
  reading.format.push(isOneList ? 'a JSON array' : 'JSONL');
  const values = isOneList
    ? (parse(lines[0][0], lines.map(([, line]) => line).join('\n')) as unknown[]).map((value, place) => ({
        row: place + 1,
        value,
      }))
    : lines.map(([row, line]) => ({ row, value: parse(row, line) }));

  const isPlainList = (value: unknown): boolean =>
    Array.isArray(value) && !value.some((cell) => cell instanceof Object);
  if (values.every(({ value }) => isPlainList(value)))
    return { rows: values.map(({ row, value }) => ({ row, cells: (value as unknown[]).map(cellText) })) };
  return gridOfRecords(
    values.map(({ row, value }) => {
      if (!isRecord(value)) throw problemAt('Row', row, 'this is not an object', 'Give each row as {"subject": …}.');
      return { row, entries: Object.entries(value).map(([key, cell]): [string, unknown] => [key.slice(1), cell]) };
    }),
  );
}

/** An IRI without its brackets, or a literal without its quotes and type. A language tag stays. */
function labelOfTerm(term: string): string {
  const label = term.startsWith('<') ? term.slice(1, -1) : term.replace(/^"(.*)"(?:(@[\w-]+)|\^\^.*)?$/, '$1$2');
  return label.replace(/\\(u[\da-fA-F]{4}|U00(?:0[\da-fA-F]|10)[\da-fA-F]{4}|.)/g, (_, code: string) =>
    code.length > 1 ? String.fromCodePoint(Number.parseInt(code.slice(1), 16)) : (ESCAPES[code] ?? code),
  );
}

function nTriplesGrid(text: string, reading: Reading): Grid {
  reading.format.push('N-Triples');
  const rows = Array.from(linesOf(text, reading), ([row, line]) => {
    const [, subject, relationship, object, graph] = TRIPLE.exec(line) ?? [];
    if (graph) throw unreadFormat('N-Quads', 'Convert it to N-Triples.');
    if (!subject)
      throw problemAt('Line', row, 'this is not N-Triples', 'Write <subject> <predicate> <object> . on each line.');
    return { row, cells: [subject, relationship, object].map(labelOfTerm) };
  });
  return { rows, names: ['subject', 'predicate', 'object'] };
}

/** Quotes are quoting if they all pair up, in one of the two ways. If not, a table that is whole without them has none. */
function quotedRecords(text: string, dialect: Dialect, choices: Choices): [TextRecord[], Dialect['quotes']] {
  const read = (quotes: Dialect['quotes']): TextRecord[] => [...recordsOf(text, { ...dialect, quotes })];
  const records = read(dialect.quotes);
  const broken = records.findIndex(({ fault }) => fault);
  if (broken < 0) return [records, dialect.quotes];
  const escaped = text.includes('\\"') ? read('backslash') : records;
  if (escaped.every(({ fault }) => !fault)) return [escaped, 'backslash'];

  const { fault, start, end } = records[broken];
  const bare = read('none');
  const widths = new Set(bare.filter(({ cells }) => filledCells(cells) > 1).map(({ cells }) => cells.length));
  const isInOneLine = fault === 'stray' && !text.slice(start, end).includes('\n');
  const hasQuotedCell = bare.some(({ cells }) => cells.some((cell) => /^".*"$/.test(cell)));
  const isBare = dialect.separator === 'tab' ? !text.startsWith('"') || !hasQuotedCell : isInOneLine && !hasQuotedCell;
  if (choices.quotes === undefined && widths.size === 1 && isBare) return [bare, 'none'];
  const fix = 'Close it, and write a quote inside a cell twice. If quotes are part of the labels, add --quotes no.';
  throw problemAt('Row', broken + 1, 'a quote is not closed where its cell ends', fix, 'quotes');
}

/** Two stray quotes can pair up, and swallow the rows between them. */
function checkLongCells(text: string, records: readonly TextRecord[], dialect: Dialect): void {
  const mark = SEPARATORS[dialect.separator];
  for (const [place, { cells, start, end }] of records.entries()) {
    if (!cells.some((cell) => cell.includes('\n') && cell.includes(mark))) continue;
    const lines = text.slice(start, end).split('\n');
    if (lines.some((line) => line.split(mark).length !== cells.length)) continue;
    const fix = 'Add --quotes yes if that is one cell, or --quotes no if the quotes are part of the labels.';
    throw problemAt('Row', place + 1, 'a quoted cell spans lines that look like whole rows', fix, 'quotes');
  }
}

function delimitedGrid(text: string, choices: Choices, reading: Reading): Grid {
  const sniffed = dialectOf(text, false, choices, reading);
  if (text.includes('"')) reading.found.quotes = choices.quotes;
  const [records, quotes] = quotedRecords(text, sniffed, choices);
  const dialect = { ...sniffed, quotes };
  if (choices.quotes === undefined) checkLongCells(text, records, dialect);
  if (text.includes('"')) reading.found.quotes = quotes === 'none' ? 'no' : 'yes';
  if (reading.found.quotes === 'no') reading.format.push('quotes as part of the labels');
  if (choices.comments) reading.found.comments = choices.comments;

  const rows: GridRow[] = [];
  let lastComment: GridRow | undefined;
  for (const [place, { kind, cells }] of records.entries()) {
    if (kind === 'cells') rows.push({ row: place + 1, cells });
    else {
      reading.found.comments = 'yes';
      skip(reading, SKIPS.comment, `row ${place + 1}`);
      if (rows.length === 0)
        lastComment = { row: place + 1, cells: recordAt(cells[0].replace(/^[#\s]+/, ''), 0, dialect).cells };
    }
  }
  const starts = firstRecords(text, dialect).filter(({ cells }) => cells.length > 1);
  return { rows, lastComment, startsQuoted: starts.length > 0 && starts.every(({ start }) => text[start] === '"') };
}

export const isNTriples = (text: string): boolean => TRIPLE.test(/^[ \t]*[^#\s].*/m.exec(text)?.[0] ?? '');

export function textGrid(text: string, choices: Choices, reading: Reading): Grid {
  if (text.includes('\0')) throw new InputError({ cause: 'The file is not text.', fix: 'Save the sheet as CSV.' });
  if (choices.separator === undefined && JSON_START.test(text.slice(0, 100_000))) return jsonGrid(text, reading);
  if (choices.separator === undefined && isNTriples(text)) return nTriplesGrid(text, reading);
  // Old DOS programs end a file with this character.
  return delimitedGrid(text.replace(/\cZ\s*$/, ''), choices, reading);
}
