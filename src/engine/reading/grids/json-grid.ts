/** A table in JSON: a record on each line, a list of records, or one object in any of the shapes that pandas writes. */

import { isRecord } from '../../settings/is-record';
import { messageOf, quote } from '../../settings/message-text';
import { type Choices, OpenChoice } from '../choices';
import { areIntegers, isYear } from '../columns';
import { problemAt, type Reading, SKIPS, skip } from '../reading';
import { checkCells, type Grid } from './grid';
import { cellText, type Fields, gridOfRecords, isGroup, isNested } from './record-grid';
import { chooseSheet } from './sheets';

const JSON_START = /^(?:\{\s*"|\[\s*[[{]|\[\s*"[^\n]*\][ ,]*(?:\n|$))/;
const JSON_TOKEN = /("[^"\\]*(?:\\.[^"\\]*)*")(\s*:)?|-?\d[\d.eE+-]*|NaN|-?Infinity/g;
const COMMENT = /^\s*(#|\/\/|```)/;
const MAX_DEPTH = 32;

interface Value {
  readonly row: number;
  readonly value: unknown;
}

export function isJson(text: string): boolean {
  const start = text.search(/^(?!\s*?(#|\/\/|```))[ \t]*\S/m);
  return start >= 0 && JSON_START.test(text.slice(start, start + 100_000).trimStart());
}

/** Turns objects into maps, and takes off the prefix that `spelled` gave their keys. */
function withMaps(value: unknown, depth = 0): unknown {
  if (depth > MAX_DEPTH) return [];
  if (Array.isArray(value)) return value.map((item) => withMaps(item, depth + 1));
  if (!isRecord(value)) return value;
  return new Map(Object.entries(value).map(([key, inner]) => [key.slice(1), withMaps(inner, depth + 1)]));
}

/**
 * Rewrites JSON so that parsing loses nothing. Numbers become text, as they are spelled, and keys get a prefix, without
 * which JavaScript would sort those that are numbers.
 */
function spelled(json: string): string {
  const quoted = json.replace(JSON_TOKEN, (token, text: string | undefined, colon: string | undefined) => {
    if (text !== undefined) return colon ? `"_${token.slice(1)}` : token;
    return token === 'NaN' ? 'null' : `"${token}"`;
  });
  return quoted.replace(/[,;]\s*$/, '');
}

type NumberedLine = readonly [row: number, line: string];

/** The one value that some lines hold together. */
function parseLines(lines: readonly NumberedLine[]): Value {
  const json = spelled(lines.map(([, line]) => line).join('\n'));
  try {
    return { row: lines[0][0], value: withMaps(JSON.parse(json)) };
  } catch (error) {
    const position = Number(/at position (\d+)/.exec(messageOf(error))?.[1] ?? 0);
    const [row] = lines[json.slice(0, position).split('\n').length - 1];
    const reason = messageOf(error).replace(/,? (in JSON|at position|"|\.\.\.").*/s, '');
    const fix = 'Correct it. A table is one object on each line, or one list of objects.';
    throw problemAt('Line', row, `this is not JSON (${reason})`, fix);
  }
}

/** One value for each line, or a single one if the first line leaves a bracket open. */
function valuesIn(text: string, reading: Reading): Value[] {
  const lines: NumberedLine[] = [];
  for (const [place, line] of text.split('\n').entries()) {
    if (COMMENT.test(line)) skip(reading, { unit: SKIPS.comment.unit }, `line ${place + 1}`);
    else if (line.trim() !== '') lines.push([place + 1, line]);
  }
  const bare = lines[0][1].replace(JSON_TOKEN, '');
  const isOpen = bare.split(/[[{]/).length > bare.split(/[\]}]/).length;
  return isOpen ? [parseLines(lines)] : lines.map((line) => parseLines([line]));
}

const numbered = (values: readonly unknown[]): Value[] => values.map((value, place) => ({ row: place + 1, value }));
const isFlatList = (value: unknown): value is unknown[] => Array.isArray(value) && !value.some(isNested);
const isListOfRows = (value: unknown): value is unknown[] =>
  Array.isArray(value) && value.length > 0 && (value.every(isGroup) || value.every(isFlatList));

function gridOfValues(values: readonly Value[], index: readonly unknown[] = []): Grid {
  if (values.every(({ value }) => isFlatList(value)))
    return { rows: values.map(({ row, value }) => ({ row, cells: (value as unknown[]).map(cellText) })) };
  const records = values.map(({ row, value }) => {
    if (!isGroup(value)) throw problemAt('Row', row, 'this is not an object', 'Give each row as {"subject": …}.');
    return { row, fields: value };
  });
  return gridOfRecords(records, (name) => ({ isIndex: index.includes(name) }));
}

/** Rows under their keys, which become a first column without a name, as in the CSV that pandas writes. */
function gridOfKeyedRows(rows: Iterable<[unknown, Iterable<[string, unknown]>]>): Grid {
  return gridOfValues(numbered(Array.from(rows, ([key, fields]) => new Map([['', key], ...fields]))), ['']);
}

function transposed(columns: ReadonlyMap<string, Fields>): Map<string, Map<string, unknown>> {
  const rows = new Map<string, Map<string, unknown>>();
  for (const [name, cells] of columns) {
    for (const [key, value] of cells) rows.set(key, (rows.get(key) ?? new Map()).set(name, value));
    checkCells(rows.size * columns.size);
  }
  return rows;
}

/**
 * The grid of an object of objects, whose outer keys name either the rows or the columns. That is inferred only if just
 * one of the two levels has row numbers.
 */
function gridOfGroups(groups: ReadonlyMap<string, Fields>, choices: Choices, reading: Reading): Grid {
  const areRowNumbers = (keys: string[]): boolean => areIntegers(keys) && !keys.every(isYear);
  const isOuterNumbered = areRowNumbers([...groups.keys()]);
  const isInnerNumbered = [...groups.values()].every((group) => areRowNumbers([...group.keys()]));
  const evident = isOuterNumbered === isInnerNumbered ? undefined : isOuterNumbered ? 'index' : 'columns';
  reading.found.orient = choices.orient ?? evident;
  if (reading.found.orient === undefined) {
    throw new OpenChoice('orient', {
      cause: `The outer keys, such as ${quote([...groups.keys()][0])}, could name the rows or the columns.`,
      fix: 'Add --orient index if they name the rows, or --orient columns.',
    });
  }
  return gridOfKeyedRows(reading.found.orient === 'index' ? groups : transposed(groups));
}

/** The shape that pandas calls `split`: the names of the columns, the rows as lists, and perhaps their index. */
function gridOfSplit(names: readonly unknown[], data: readonly unknown[][], index: unknown): Grid {
  const uneven = data.findIndex(({ length }) => length !== names.length);
  if (uneven >= 0) throw problemAt('Row', uneven + 1, 'the cells do not match "columns"', 'Give one for each name.');
  if (new Set(names).size < names.length) throw problemAt('Row', 1, 'two columns have one name', 'Rename one.');
  const rows = data.map((cells) => new Map(cells.map((cell, place) => [cellText(names[place]), cell])));
  return isFlatList(index)
    ? gridOfKeyedRows(rows.map((fields, place) => [index[place], fields]))
    : gridOfValues(numbered(rows));
}

/** The lists of records that lie inside an object's groups, under paths such as `data.items`. */
function nestedLists(object: Fields): [path: string, rows: unknown[]][] {
  return [...object].flatMap(([key, value]): [string, unknown[]][] => {
    if (isGroup(value)) return nestedLists(value).map(([path, rows]) => [`${key}.${path}`, rows]);
    return isListOfRows(value) && value.every(isGroup) ? [[key, value]] : [];
  });
}

/** The lists that could be an object's table. Groups that share a field are rows or columns, and wrap no table. */
function listsOfRows(object: Fields): Map<string, unknown[]> {
  const own = [...object].filter((entry): entry is [string, unknown[]] => isListOfRows(entry[1]));
  if (own.length > 0) return new Map(own);
  const values = [...object.values()];
  const fields = values.filter(isGroup).flatMap((group) => [...group.keys()]);
  return new Map(new Set(fields).size < fields.length ? [] : nestedLists(object));
}

/** A file that is one object holds a table in one of several ways. Undefined if the object is itself a single row. */
function gridOfObject(object: Fields, choices: Choices, reading: Reading): Grid | undefined {
  const [names, data, schema] = ['columns', 'data', 'schema'].map((key) => object.get(key));
  if (isFlatList(names) && Array.isArray(data) && data.every(isFlatList))
    return gridOfSplit(names, data, object.get('index'));

  const values = [...object.values()];
  const lists = listsOfRows(object);
  if (lists.size > 0) {
    const paths = [...lists.keys()];
    const key = chooseSheet(
      { noun: 'list', names: paths, usual: lists.size === 1 ? paths[0] : undefined },
      choices,
      reading,
    );
    reading.format.push(`the list ${quote(key)}`);
    const primaryKey = isGroup(schema) ? schema.get('primaryKey') : undefined;
    return gridOfValues(numbered(lists.get(key) ?? []), isFlatList(primaryKey) ? primaryKey : []);
  }
  if (values.length > 0 && values.every(isGroup))
    return gridOfGroups(object as ReadonlyMap<string, Fields>, choices, reading);
  if (values.length > 1 && values.every(isFlatList) && values.every(({ length }) => length === values[0].length)) {
    const keys = [...object.keys()];
    const rowAt = (row: number): Fields => new Map(keys.map((key, place) => [key, values[place][row]]));
    return gridOfValues(numbered(values[0].map((_, row) => rowAt(row))));
  }
  return undefined;
}

export function jsonGrid(text: string, choices: Choices, reading: Reading): Grid {
  const values = valuesIn(text, reading);
  const whole = values.length === 1 ? values[0].value : undefined;
  if (Array.isArray(whole) && whole.some(isNested)) {
    reading.format.push('a JSON array');
    return gridOfValues(numbered(whole));
  }
  const hasTable = isGroup(whole) && [...whole.values()].some(isNested);
  reading.format.push(hasTable ? 'a JSON object' : 'JSONL');
  return (hasTable && gridOfObject(whole, choices, reading)) || gridOfValues(values);
}
