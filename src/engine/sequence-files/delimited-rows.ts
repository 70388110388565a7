/**
 * Parses delimited text with one sequence in each record, as spreadsheets, pandas, R, Hugging Face and `numpy.savetxt`
 * write it.
 */
import { SEPARATORS } from '../reading/choices';
import { isMissing } from '../reading/columns';
import { byteText } from '../reading/decode';
import { nextStart, recordAt, type TextRecord } from '../reading/dialect';
import { type Reading, SKIPS, skip } from '../reading/reading';
import type { Batch } from '../rows/batch';
import type { DelimitedLayout } from './delimited-layout';
import { checkedId, elisionError, lineError, NEWLINE, RETURN, type RowParser, readPlainIds } from './row-parser';
import { unpadded, withoutMissingEnd } from './row-roles';

/** Matches 12, 12., 12.000000 and 1.2e+01, and also 12,0 where commas do not separate the cells. */
const WHOLE_NUMBER = /^[+-]?(\d+(\.0*|,0+)?|\d(\.\d+)?e[+-]?\d+)$/i;
/** Matches 1.000 and 1,000, either of which is one in some countries and a thousand in others. */
const MAYBE_THOUSANDS = /^[+-]?[1-9]\d{0,2}[.,]000$/;
/** What Python and R print around the numbers of a list. */
const WRAPPING = /,\s*(dtype|device|shape)=.*|(np\.|torch\.)?(array|tensor|list|c|u?int\d+|float\d+)\(/gs;
const TRUTH: Readonly<Record<string, string>> = { true: '1', false: '0' };

export class DelimitedRows implements RowParser {
  line = 1;
  private readonly isPlain: boolean;
  private readonly read = { count: 0 };

  constructor(
    private readonly layout: DelimitedLayout,
    private readonly reading: Reading,
  ) {
    this.isPlain = !layout.hasLists && layout.roles.every((role) => role === 'tokens');
  }

  parse(bytes: Uint8Array, isLast: boolean, batch: Batch): number {
    const { dialect, firstLine } = this.layout;
    const separator = SEPARATORS[dialect.separator].charCodeAt(0);
    // The last byte may be half of a CRLF, so a line waits for what follows.
    const isWhole = (end: number): boolean => isLast || end < bytes.length - 1;
    let text: string | undefined;
    let start = 0;
    while (start < bytes.length) {
      const end = this.isPlain && this.line >= firstLine ? readPlainIds(bytes, start, separator, batch, this.read) : -1;
      if (bytes[end] === NEWLINE || bytes[end] === RETURN) {
        if (!isWhole(end)) break;
        batch.endRow(this.read.count);
        start = end + (bytes[end] === RETURN && bytes[end + 1] === NEWLINE ? 2 : 1);
        this.line++;
        continue;
      }
      text ??= byteText(bytes);
      const record = recordAt(text, start, dialect);
      if (!isWhole(record.end)) break;
      const written = text.slice(start, record.end);
      const isAscii = !/[^\0-\x7f]/.test(written);
      this.readRecord(
        isAscii ? record : recordAt(new TextDecoder().decode(bytes.subarray(start, record.end)), 0, dialect),
        batch,
      );
      this.line += 1 + (written.match(/\r\n?|\n/g)?.length ?? 0);
      start = nextStart(text, record.end);
    }
    return Math.min(start, bytes.length);
  }

  private readRecord({ kind, cells: written, fault }: TextRecord, batch: Batch): void {
    const { layout, reading, line } = this;
    const cells = written.map((cell) => cell.trim());
    if (kind === 'comment') skip(reading, SKIPS.comment, `line ${line}`);
    else if (cells.every((cell) => /^[;\cZ]*$/.test(cell))) skip(reading, SKIPS.empty);
    else if (fault && (fault === 'open' || line >= layout.firstLine))
      throw lineError(line, 'a quote is not closed where its cell ends', 'Close it.');
    else if (line < layout.firstLine) return;
    else if (
      layout.header?.length === cells.length &&
      layout.header.every((name, place) => name === cells[place]) &&
      !/^\d/.test(cells[0])
    )
      skip(reading, SKIPS.header, `line ${line}`);
    else this.readRow(cells, batch);
  }

  private readRow(cells: string[], batch: Batch): void {
    const { layout, reading, line } = this;
    const { roles, hasLists } = layout;
    cells.push((cells.pop() ?? '').replace(/;$/, ''));
    if (hasLists && cells.slice(roles.length).some(Boolean))
      throw lineError(line, 'this row has more cells than the first', 'Put quotes around each list.');
    const wordsOf = (wanted: string): string[] => {
      const own = cells.filter((_, place) => (roles[place] ?? 'tokens') === wanted);
      return hasLists ? own.flatMap((cell) => this.listOf(cell)) : own;
    };
    const isAbsent = (word: string): boolean => word === '' || isMissing(word);
    const words = wordsOf('tokens');
    while (words.at(-1) === '') words.pop();
    const mask = roles.includes('mask')
      ? wordsOf('mask')
          .filter(Boolean)
          .map((word) => TRUTH[word.toLowerCase()] ?? word)
      : undefined;
    const length = roles.includes('length') ? this.idOf(wordsOf('length')[0] ?? '') : undefined;
    const kept = withoutMissingEnd(unpadded(words, { mask, length }, 'Line', line, reading), isAbsent, reading);
    batch.addRow(kept.map((word) => this.idOf(word)));
  }

  private listOf(cell: string): string[] {
    if (cell.includes('...')) throw elisionError(this.line);
    if (cell.split('[').length !== cell.split(']').length)
      throw lineError(this.line, 'a bracket is never closed', 'Close it, or if the file was cut short, copy it again.');
    if (/\][\s,]*\[/.test(cell))
      throw lineError(this.line, 'a cell holds several lists', 'Give each a row of its own.');
    return cell
      .replace(WRAPPING, ' ')
      .split(/[\s,;[\]()]+/)
      .filter(Boolean);
  }

  private idOf(word: string): number {
    if (word === '')
      throw lineError(this.line, 'a cell is empty', 'Fill it or remove it; only the ends of rows may be empty.');
    if (word === '...') throw elisionError(this.line);
    const isWhole = WHOLE_NUMBER.test(word) && (this.layout.hasThreeDecimals || !MAYBE_THOUSANDS.test(word));
    return checkedId(isWhole ? Number(word.replace(',', '.')) : word, this.line);
  }
}
