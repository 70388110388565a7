/** The report of how a file was understood, which is called a reading, and its wording for the page and the command. */
import { quote } from '../settings/message-text';
import { countOf, formatCount } from '../settings/numbers';
import { InputError } from '../settings/problem';
import { type Choice, type Choices, OpenChoice, type SequenceRole, type TableRole } from './choices';
import type { GridRow } from './grids/grid';

const LISTED_COLUMNS = 12;

export interface Column {
  /** The column's name, which is empty if the file gives it none. */
  readonly name: string;
  readonly role: TableRole | SequenceRole;
  /** What a skipped column was taken for. */
  readonly reason?: string;
}

/** How a file was understood. Readers fill it as they go, so after a refusal it holds what was known by then. */
export interface Reading {
  /** The layers of the format from the outside in, such as `gzip`, `UTF-8` and `comma-separated text`. */
  readonly format: string[];
  /** The choices that apply to this file, as they were given or worked out. */
  readonly found: { -readonly [Key in Choice]?: Choices[Key] };
  /** The values that a choice can take, where the file decides them. */
  readonly options: { sheet?: readonly string[]; format?: readonly string[] };
  /** The line of the header, in streamed text. */
  headerLine?: number;
  /** What a row holds, in words such as `one fact in each row`. */
  layout?: string;
  columns: readonly Column[];
  /** The start of a table, for the page to show. */
  firstRows: readonly GridRow[];
  /** What was left out, by kind. */
  readonly skipped: Map<string, Skipped>;
  /** What may be wrong, each with a sentence that names the flag to mend it, if there is one. */
  readonly warnings: Map<string, string | undefined>;
}

/**
 * A kind of thing that was left out. It reads as "3 comment lines" with the unit `comment line`, or as "3 rows that
 * repeat the header" with a detail.
 */
export interface Skip {
  readonly unit: string;
  readonly detail?: string;
  /** A sentence that names the flag for keeping it. */
  readonly undo?: string;
}

interface Skipped extends Skip {
  count: number;
  /** Where the first one is, such as `row 3`. */
  readonly first?: string;
}

export function newReading(): Reading {
  return { format: [], found: {}, options: {}, columns: [], firstRows: [], skipped: new Map(), warnings: new Map() };
}

/** Records that something was left out. A negative count undoes earlier skips. */
export function skip({ skipped }: Reading, what: Skip, first?: string, count = 1): void {
  if (count === 0) return;
  const key = `${what.unit} ${what.detail}`;
  const entry = skipped.get(key) ?? { ...what, count: 0, first };
  entry.count += count;
  if (entry.count > 0) skipped.set(key, entry);
  else skipped.delete(key);
}

export const SKIPS = {
  title: { unit: 'line', detail: 'of title' },
  comment: { unit: 'comment line', undo: 'To read such lines, add --comments no.' },
  empty: { unit: 'empty row' },
  header: { unit: 'repeated header' },
} satisfies Record<string, Skip>;

export function columnName({ name }: Pick<Column, 'name'>, place: number): string {
  return name === '' ? `column ${place + 1}` : quote(name);
}

/**
 * The role of each column, in words. Where there are many columns, neighbours with the same role are named together.
 */
function describeColumns(columns: readonly Column[]): string {
  const roleOf = ({ role, reason }: Column): string =>
    role === 'skip' ? `skipped${reason ? ` as ${reason}` : ''}` : role;
  const groups: { first: number; last: number }[] = [];
  const isMany = columns.length > LISTED_COLUMNS || columns.filter(({ role }) => role === 'tokens').length > 1;
  for (const [place, column] of columns.entries()) {
    const group = groups.at(-1);
    if (isMany && group && roleOf(columns[group.first]) === roleOf(column)) group.last = place;
    else groups.push({ first: place, last: place });
  }
  const named = (place: number): string => columnName(columns[place], place);
  return groups
    .map(({ first, last }) => `${named(first)}${last > first ? ` to ${named(last)}` : ''}: ${roleOf(columns[first])}`)
    .join('; ');
}

/** One sentence for each kind of thing that was left out. The page has controls in place of flags. */
export function describeSkipped({ skipped }: Reading, withFlags: boolean): string[] {
  return Array.from(skipped.values(), ({ unit, detail, undo, count, first }) => {
    const place = first && ` (${count > 1 ? 'first in ' : ''}${first})`;
    const advice = withFlags && undo && ` ${undo}`;
    return `Skipped ${countOf(count, unit)}${detail ? ` ${detail}` : ''}${place ?? ''}.${advice || ''}`;
  });
}

export function describeFormat({ format, found, layout }: Reading): string {
  const header = found.header && `, ${found.header === 'yes' ? 'with a' : 'without a'} header`;
  return `Read as ${format.join(', ')}${header ?? ''}${layout ? `: ${layout}` : ''}.`;
}

/** All of a reading but its warnings, in sentences. */
export function describeReading(reading: Reading, withFlags: boolean): string[] {
  return [
    describeFormat(reading),
    ...(reading.columns.length > 0 ? [`Columns: ${describeColumns(reading.columns)}.`] : []),
    ...(reading.headerLine ? [`Line ${formatCount(reading.headerLine)} was skipped as the header.`] : []),
    ...describeSkipped(reading, withFlags),
  ];
}

/**
 * An error at a place in a file: spreadsheets and arrays have rows, and streamed text has lines. With `choice`, it is a
 * question that this choice answers.
 */
export function problemAt(noun: 'Row' | 'Line', line: number, cause: string, fix: string, choice?: Choice): InputError {
  const problem = { line, cause: `${noun} ${formatCount(line)}: ${cause}.`, fix };
  return choice ? new OpenChoice(choice, problem) : new InputError(problem);
}

/** The name of a file, or of the shards that one reading stands for. */
export function nameOfShards([first, ...others]: readonly string[]): string {
  return others.length > 0 ? `${first} and ${countOf(others.length, 'more shard')}` : first;
}
