/** One sequence on each line, as spreadsheets, pandas and `numpy.savetxt` write them. */
import type { Batch } from '../sequences/batch';
import { quote } from '../settings/problem';
import { checkedId, lineError, NEWLINE, RETURN, type RowParser, readPlainIds } from './row-parser';

const MAX_HEADER_LINES = 5;
const ID_COLUMNS = /^(input_ids|tokens|token_ids|sequence)$/i;
const INDEX_COLUMNS = /^(|unnamed: 0|#|id|idx|index|row|row_id|seq_id|sequence_id)$/i;
const OTHER_COLUMNS = /^(label|labels|target|class|length|original_length|split|score)$/i;
/** 12, 12.0 and 1.2e+01. Not 1.000, which some read as a thousand. */
const WHOLE_NUMBER = /^[+-]?(\d+(\.0{1,2})?|\d(\.\d+)?e[+-]?\d+)$/i;

/** The separator outside quotes and brackets. A semicolon or tab wins over a comma, which may then be a decimal mark. */
function separatorOf(line: string): string | undefined {
  const outside = line.replace(/"[^"]*"|\[[^\]]*\]/g, '0').trimEnd();
  const separator = [';', '\t', ','].find((candidate) => outside.replace(/;$/, '').includes(candidate));
  return separator ?? (/\S\s+\S/.test(outside) ? ' ' : undefined);
}

function cellsOf(line: string, separator: string): string[] {
  const cells = [''];
  let quoted = false;
  let depth = 0;
  for (const character of separator === ' ' ? line.trim().replace(/\s+/g, ' ') : line) {
    if (character === '"') quoted = !quoted;
    else if (character === separator && !quoted && depth === 0) cells.push('');
    else cells[cells.length - 1] += character;
    if (character === '[') depth++;
    else if (character === ']') depth--;
  }
  return cells.map((cell) => cell.trim());
}

export class DelimitedRows implements RowParser {
  line = 1;
  private separator: string | undefined;
  private header: string | undefined;
  private headerLines = 0;
  /** Known from the first row on. */
  private columns: { readonly first: number; readonly list?: number } | undefined;
  private readonly read = { count: 0 };

  constructor(private readonly note: (note: string) => void) {}

  parse(bytes: Uint8Array, isLast: boolean, batch: Batch): number {
    let start = 0;
    while (start < bytes.length) {
      const isPlain = this.separator !== undefined && this.columns?.first === 0 && this.columns.list === undefined;
      let end = isPlain ? readPlainIds(bytes, start, this.separator?.charCodeAt(0) ?? 0, batch, this.read) : -1;
      const wasRead = bytes[end] === NEWLINE || bytes[end] === RETURN;
      if (!wasRead) for (end = start; end < bytes.length && bytes[end] !== NEWLINE && bytes[end] !== RETURN; ) end++;
      // The last byte may be half of a CRLF, so the line waits for what follows.
      if (end >= bytes.length - 1 && !isLast) break;
      if (wasRead) batch.endRow(this.read.count);
      else this.readLine(new TextDecoder().decode(bytes.subarray(start, end)), batch);
      start = end + (bytes[end] === RETURN && bytes[end + 1] === NEWLINE ? 2 : 1);
      this.line++;
    }
    return Math.min(start, bytes.length);
  }

  private readLine(text: string, batch: Batch): void {
    if (/^[\s,;"]*$/.test(text) || /^\s*(#( |$)|```)/.test(text)) return;
    if (!this.columns && this.isHeader(text)) {
      this.header = text;
      this.note(`Line ${this.line} was skipped as a title or header.`);
      return;
    }
    this.separator ??= separatorOf(text);
    const cells = cellsOf(text.replace(/;\s*$/, ''), this.separator ?? ' ');
    this.columns ??= this.columnsFor(cells);

    const { first, list } = this.columns;
    const words = list === undefined ? cells.slice(first) : (cells[list] ?? '').split(/[\s,;[\]]+/).filter(Boolean);
    while (words.at(-1) === '') words.pop();
    batch.addRow(words.map((word) => this.idOf(word)));
  }

  /** A line above the data is a header if it starts with a word, or with the empty corner of a table with an index. */
  private isHeader(text: string): boolean {
    if (this.headerLines++ >= MAX_HEADER_LINES) return false;
    const names = cellsOf(this.header ?? '', separatorOf(this.header ?? '') ?? ',');
    const followsListHeader = names.some((name) => ID_COLUMNS.test(name)) && /\d[\s,;]+\d|\[/.test(text);
    const [firstCell, ...rest] = cellsOf(text, separatorOf(text) ?? ' ');
    const isMostlyNumbers =
      rest.length > 1 && rest.every((cell) => cell === '' || WHOLE_NUMBER.test(cell)) && rest.some(Boolean);
    const countsFromZero = rest.every((cell, column) => cell === String(column));
    if (isMostlyNumbers) return countsFromZero && INDEX_COLUMNS.test(firstCell);
    return !followsListHeader && !/^[[+-]?[\d\]]/.test(firstCell);
  }

  private columnsFor(cells: readonly string[]): { first: number; list?: number } {
    const names = this.header === undefined ? [] : cellsOf(this.header, this.separator ?? ',');
    const named = names.findIndex((name) => ID_COLUMNS.test(name));
    if (named >= 0 && names.length > 1 && names.length === cells.length) return { first: 0, list: named };
    if (cells.length === 1 && /^\[|\d\s*[\s;]\s*\d|,.*,|,\s/.test(cells[0])) return { first: 0, list: 0 };

    const other = names.find((name) => OTHER_COLUMNS.test(name));
    if (other !== undefined && names.length > 1) {
      throw lineError(
        this.line - 1,
        `the column ${quote(other)} does not seem to hold tokens`,
        'Remove it, or rename it if it does.',
      );
    }
    if (names.length > 1 && INDEX_COLUMNS.test(names[0])) {
      this.note('The first column was skipped as an index.');
      return { first: 1 };
    }
    if (names.length === 0 && cells.length > 2 && cells.every((cell, column) => cell === String(column))) {
      this.note(`Line ${this.line} counts up from 0 and was read as a sequence. If it is a header, remove it.`);
    }
    return { first: 0 };
  }

  private idOf(word: string): number {
    if (word === '')
      throw lineError(this.line, 'a cell is empty', 'Fill it or remove it; only the ends of rows may be empty.');
    return checkedId(WHOLE_NUMBER.test(word) ? Number(word) : word, this.line);
  }
}
