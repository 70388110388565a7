/** Splits delimited text into records, and detects its separator. Tables and rows of tokens share this. */
import { type Choices, SEPARATORS, type Separator } from './choices';
import type { Reading } from './reading';

const SNIFFED_RECORDS = 60;
const SNIFFED_CHARACTERS = 1_000_000;
/** The separators other than the space, in order of preference: the later ones are more often part of a cell. */
const MARKS = ['tab', 'semicolon', 'pipe', 'comma'] as const;

export interface Dialect {
  readonly separator: Separator;
  /** How a quote is written inside a quoted cell. With `none`, a quote is a character like any other. */
  readonly quotes: 'doubled' | 'backslash' | 'none';
  /** Whether a list in square brackets is one cell, even without quotes. */
  readonly lists: boolean;
  readonly comments: boolean;
}

export interface TextRecord {
  readonly kind: 'cells' | 'comment';
  /** The record's cells. A comment is one cell. */
  readonly cells: string[];
  readonly start: number;
  /** The position of the line break that ends the record. */
  readonly end: number;
  /** A quote that is `open` runs to the end of the text. A `stray` one closes before its cell ends. */
  readonly fault?: 'open' | 'stray';
}

/**
 * A line that may be a comment, a fence of Markdown, or Excel's line that names the separator. `#hashtag` and `#N/A`
 * are cells.
 */
const COMMENT = /[ \t]*(?:"?#+ (?! *[,;|])|#+(?=[\r\n]|$)|##|```|"?sep=.?"?(?=[\r\n]))[^\r\n]*/y;
const NUMBER_OR_EMPTY = /^\s*(-?\d+([.,]\d+)?)?\s*$/;
const LINE = /[^\r\n]*/y;

function patternsFor(separator: Separator): { leadingSpace: RegExp; plain: RegExp; listed: RegExp } {
  const stops = separator === 'space' ? ' \\t' : SEPARATORS[separator];
  return {
    leadingSpace: separator === 'tab' ? / */y : /[ \t]*/y,
    plain: new RegExp(`[^${stops}\\r\\n]*`, 'y'),
    listed: new RegExp(`[^${stops}\\r\\n[]*(?:\\[[^\\]"]*\\]?[^${stops}\\r\\n]*)?`, 'y'),
  };
}

const PATTERNS = new Map([...MARKS, 'space' as const].map((separator) => [separator, patternsFor(separator)]));

function endOf(pattern: RegExp, text: string, start: number): number {
  pattern.lastIndex = start;
  return pattern.test(text) ? pattern.lastIndex : start;
}

function closingQuote(text: string, opening: number, quotes: Dialect['quotes']): number {
  for (let place = text.indexOf('"', opening + 1); place >= 0; place = text.indexOf('"', place + 1)) {
    if (quotes === 'backslash' && text[place - 1] === '\\') continue;
    if (quotes === 'backslash' || text[place + 1] !== '"') return place;
    place++;
  }
  return -1;
}

const isBreak = (character: string | undefined): boolean =>
  character === undefined || character === '\n' || character === '\r';

export function recordAt(text: string, start: number, { separator, quotes, lists, comments }: Dialect): TextRecord {
  const commentEnd = comments ? endOf(COMMENT, text, start) : start;
  if (commentEnd > start) return { kind: 'comment', cells: [text.slice(start, commentEnd)], start, end: commentEnd };

  const { leadingSpace, plain, listed } = PATTERNS.get(separator) ?? patternsFor(separator);
  const cells: string[] = [];
  const record = (end: number, fault?: TextRecord['fault']): TextRecord => ({
    kind: 'cells',
    cells,
    start,
    end,
    fault,
  });
  for (let place = start; ; place++) {
    place = endOf(leadingSpace, text, place);
    if (separator === 'space' && isBreak(text[place])) return record(place);
    if (quotes !== 'none' && text[place] === '"') {
      const closing = closingQuote(text, place, quotes);
      const inner = text.slice(place + 1, closing < 0 ? undefined : closing);
      cells.push(inner.replaceAll(quotes === 'doubled' ? '""' : '\\"', '"'));
      if (closing < 0) return record(text.length, 'open');
      place = endOf(plain, text, closing + 1);
      if (/[^\s;]/.test(text.slice(closing + 1, place))) return record(endOf(LINE, text, place), 'stray');
    } else {
      const end = endOf(lists ? listed : plain, text, place);
      cells.push(text.slice(place, end));
      place = end;
    }
    if (isBreak(text[place])) return record(place);
  }
}

/** Where the record after the one that ends at a place starts. */
export const nextStart = (text: string, end: number): number => end + (text.startsWith('\r\n', end) ? 2 : 1);

export function* recordsOf(text: string, dialect: Dialect): Generator<TextRecord> {
  for (let start = 0; start < text.length; ) {
    const record = recordAt(text, start, dialect);
    yield record;
    start = nextStart(text, record.end);
  }
}

export const filledCells = (cells: readonly string[]): number => cells.filter((cell) => cell.trim() !== '').length;

/** The first records that hold something. */
export function firstRecords(text: string, dialect: Dialect, count = SNIFFED_RECORDS): TextRecord[] {
  const records: TextRecord[] = [];
  for (const record of recordsOf(text, dialect)) {
    if (record.kind === 'cells' && filledCells(record.cells) > 0 && records.push(record) === count) break;
  }
  return records;
}

interface Fit {
  readonly separator: Separator;
  /** The share of records that the separator cuts into cells. */
  readonly cut: number;
  /** The share of records that the separator cuts into the commonest number of cells. */
  readonly evenShare: number;
  readonly hasFaults: boolean;
  /** The scores by which separators are ranked. A later score only breaks a tie in the earlier ones. */
  readonly scores: readonly number[];
}

function fitOf(text: string, dialect: Dialect): Fit {
  const { separator } = dialect;
  const read = firstRecords(text, dialect);
  // A quote that is only part of a label must not hide the separator.
  const isBare = !dialect.lists && read.some(({ fault }) => fault);
  const records = isBare ? firstRecords(text, { ...dialect, quotes: 'none' }) : read;
  const isCut = ({ cells }: TextRecord): boolean => filledCells(cells.slice(1)) > 0;
  const widths = records.filter(isCut).map(({ cells }) => cells.length);
  const alike = widths.map((width) => widths.filter((other) => other === width).length);
  const most = Math.max(0, ...alike);
  const [cut, evenShare] = [widths.length, most].map((count) => count / Math.max(1, records.length));
  const hasFaults = read.some(({ fault }) => fault);
  const scores = [
    cut + evenShare,
    Number(!hasFaults),
    Number(records.length > 0 && isCut(records[0])),
    Number(separator === 'tab'),
    // In `765,0;573,0` the commas cut more cells, but only the semicolons leave numbers.
    Number(records.length > 0 && records.every(({ cells }) => cells.every((cell) => NUMBER_OR_EMPTY.test(cell)))),
    widths[alike.indexOf(most)] ?? 0,
  ];
  return { separator, cut, evenShare, hasFaults, scores };
}

/**
 * The separator that cuts the most records, and into equal numbers of cells. Spaces are in many labels, so they come
 * last.
 */
function separatorOf(text: string, dialect: Omit<Dialect, 'separator'>): Separator {
  const declared = MARKS.find((name) => /^"?sep=(.)"?[\r\n]/.exec(text)?.[1] === SEPARATORS[name]);
  if (declared) return declared;
  const fitFor = (separator: Separator): Fit => fitOf(text, { ...dialect, separator });
  const [best] = MARKS.map(fitFor).sort(
    (a, b) => b.scores.map((score, place) => score - a.scores[place]).find(Boolean) ?? 0,
  );
  const space = fitFor('space');
  const cutsQuotedCells = best.hasFaults && best.separator !== 'tab' && space.cut === 1 && !space.hasFaults;
  const isUneven = best.evenShare < 0.75 && space.evenShare === 1;
  if ((best.cut < 0.5 && space.cut > best.cut) || cutsQuotedCells || isUneven) return 'space';
  return best.cut > 0 ? best.separator : 'comma';
}

export function dialectOf(text: string, lists: boolean, choices: Choices, reading: Reading): Dialect {
  const rest = {
    quotes: choices.quotes === 'no' ? 'none' : 'doubled',
    lists,
    comments: choices.comments !== 'no',
  } as const;
  const separator = choices.separator ?? separatorOf(lists ? text : text.slice(0, SNIFFED_CHARACTERS), rest);
  reading.found.separator = separator;
  reading.format.push(`${separator}-separated text`);
  return { ...rest, separator };
}
