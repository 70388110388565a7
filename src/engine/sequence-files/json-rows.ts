/**
 * Parses JSONL of arrays or objects, or one JSON array of either, which may be far too large to parse whole. Lists and
 * arrays as Python, NumPy and PyTorch print them are read too.
 */
import type { Choices } from '../reading/choices';
import { parseLiteral, SyntaxProblem } from '../reading/python-literal';
import type { Reading } from '../reading/reading';
import type { Batch } from '../rows/batch';
import { messageOf } from '../settings/message-text';
import { RecordRows } from './record-rows';
import { elisionError, lineError, NEWLINE, RETURN, type RowParser, readPlainIds, SPACE } from './row-parser';

const code = (character: string): number => character.charCodeAt(0);
const [OPEN_LIST, CLOSE_LIST, OPEN_OBJECT, CLOSE_OBJECT] = Array.from('[]{}', code);
const [COMMA, SEMICOLON, HASH, SLASH, BACKTICK, BACKSLASH, QUOTE, APOSTROPHE] = Array.from(',;#/`\\"\'', code);
const PLAIN_OPENINGS = ['[', '{"input_ids": [', '{"input_ids":[', '{"tokens": [', '{"tokens":['].map((text) =>
  Array.from(text, code),
);
/** What NumPy and PyTorch print before the brackets of an array, and after them. */
const WRAPPING = /^((np\.|numpy\.|torch\.)?(array|tensor)\(|(dtype|device|shape)=(\([^)]*\)|[^,)]*)(?=[,)])|\))/;
/** Matches a number as NumPy 2 prints it in a list, such as `np.int64(7)`. */
const NUMPY_SCALAR = /\bnp\.(?:u?int|float)\d+\(([^()]*)\)/g;
const MAX_WRAPPING_BYTES = 64;
const SPACED_ROW = /^\[[\d\s.+e-]*\]$/;
const MAX_DEPTH = 32;
const MAX_LOOSE_LENGTH = 200_000;
const UNFINISHED = -1;

function endOfLine(bytes: Uint8Array, from: number): number {
  let place = from;
  while (place < bytes.length && bytes[place] !== NEWLINE && bytes[place] !== RETURN) place++;
  return place;
}

function wrappingAt(bytes: Uint8Array, place: number): string | undefined {
  return WRAPPING.exec(String.fromCharCode(...bytes.subarray(place, place + MAX_WRAPPING_BYTES)))?.[0];
}

export class JsonRows implements RowParser {
  line = 1;
  /** The line of the bracket that opens an array of rows, while inside one. */
  private listLine: number | undefined;
  private readonly read = { count: 0 };

  private readonly records: RecordRows;

  /** `skip` is the length of a title or of `name =` before the data. */
  constructor(
    private skip: number,
    choices: Choices,
    reading: Reading,
  ) {
    this.records = new RecordRows('Line', choices, reading);
  }

  parse(bytes: Uint8Array, isLast: boolean, batch: Batch): number {
    let place = Math.min(this.skip, bytes.length);
    this.skip -= place;
    this.countLines(bytes, 0, place);
    while (place < bytes.length) {
      const next = this.step(bytes, place, isLast, batch);
      if (next === UNFINISHED) break;
      place = next;
    }
    if (isLast && (place < bytes.length || this.listLine !== undefined)) {
      const line = place < bytes.length ? this.line : (this.listLine ?? this.line);
      throw lineError(
        line,
        'a bracket that opens here is never closed',
        'Close it, or if the file was cut short, copy it again.',
      );
    }
    return place;
  }

  private step(bytes: Uint8Array, place: number, isLast: boolean, batch: Batch): number {
    const byte = bytes[place];
    if (byte === RETURN && place + 1 === bytes.length && !isLast) return UNFINISHED;
    if (byte <= SPACE || byte === COMMA || byte === SEMICOLON) return this.countLines(bytes, place, place + 1);
    if (byte === HASH || byte === SLASH || byte === BACKTICK) {
      const end = endOfLine(bytes, place);
      return end < bytes.length || isLast ? end : UNFINISHED;
    }
    if (byte === CLOSE_LIST && this.listLine !== undefined) {
      this.listLine = undefined;
      return place + 1;
    }
    if (byte !== OPEN_LIST && byte !== OPEN_OBJECT) {
      if (place + MAX_WRAPPING_BYTES > bytes.length && !isLast) return UNFINISHED;
      const wrapping = wrappingAt(bytes, place);
      if (wrapping) return this.countLines(bytes, place, place + wrapping.length);
      const text = new TextDecoder().decode(bytes.subarray(place, Math.min(place + 30, endOfLine(bytes, place))));
      if (text.startsWith('...')) throw elisionError(this.line);
      throw lineError(
        this.line,
        `${JSON.stringify(text)} is not an array or an object`,
        'Each row is [1, 2] or {"input_ids": [1, 2]}.',
      );
    }

    const plainEnd = this.readPlainRow(bytes, place, batch);
    if (plainEnd !== UNFINISHED) return plainEnd;
    if (byte === OPEN_LIST && this.listLine === undefined) {
      let inner = place + 1;
      while (bytes[inner] <= SPACE || bytes[inner] === HASH)
        inner = bytes[inner] === HASH ? endOfLine(bytes, inner) : inner + 1;
      if (bytes[inner] === OPEN_LIST || bytes[inner] === OPEN_OBJECT || wrappingAt(bytes, inner)?.endsWith('(')) {
        this.listLine = this.line;
        return place + 1;
      }
    }
    const end = this.endOfRecord(bytes, place);
    if (end === UNFINISHED) return UNFINISHED;
    this.records.add(this.parseRecord(new TextDecoder().decode(bytes.subarray(place, end))), this.line, batch);
    return this.countLines(bytes, place, end);
  }

  private countLines(bytes: Uint8Array, from: number, to: number): number {
    for (let place = from; place < to; place++) {
      if (bytes[place] === NEWLINE || (bytes[place] === RETURN && bytes[place + 1] !== NEWLINE)) this.line++;
    }
    return to;
  }

  private readPlainRow(bytes: Uint8Array, start: number, batch: Batch): number {
    const opening = PLAIN_OPENINGS.find((text) => text.every((byte, offset) => bytes[start + offset] === byte));
    if (!opening) return UNFINISHED;
    const isObject = opening[0] === OPEN_OBJECT;
    // The first object takes the slow path, which reports its keys.
    if (isObject && !this.records.hasUsualKeys) return UNFINISHED;
    const end = readPlainIds(bytes, start + opening.length, COMMA, batch, this.read);
    if (bytes[end] !== CLOSE_LIST || (isObject && bytes[end + 1] !== CLOSE_OBJECT)) return UNFINISHED;
    batch.endRow(this.read.count);
    return end + (isObject ? 2 : 1);
  }

  private endOfRecord(bytes: Uint8Array, start: number): number {
    let depth = 0;
    for (let place = start; place < bytes.length; place++) {
      const byte = bytes[place];
      if (byte === OPEN_LIST || byte === OPEN_OBJECT) {
        if (++depth > MAX_DEPTH)
          throw lineError(this.line, 'a bracket is left open, or brackets nest too deeply', 'Close it.');
      } else if (byte === CLOSE_LIST || byte === CLOSE_OBJECT) {
        if (--depth === 0) return place + 1;
      } else if (byte === QUOTE || byte === APOSTROPHE) {
        for (place++; place < bytes.length && bytes[place] !== byte && bytes[place] !== NEWLINE; place++) {
          if (bytes[place] === BACKSLASH) place++;
        }
      } else if (byte === HASH) place = endOfLine(bytes, place);
    }
    return UNFINISHED;
  }

  private parseRecord(text: string): unknown {
    try {
      return JSON.parse(text);
    } catch (error) {
      const bare = text.replace(NUMPY_SCALAR, '$1');
      if (bare !== text) return this.parseRecord(bare);
      if (/\d,?\s+\.\.\.,?\s+-?\d/.test(text)) throw elisionError(this.line);
      // NumPy's print leaves the commas out, between the rows too.
      if (this.listLine !== undefined && SPACED_ROW.test(text))
        return Array.from(text.matchAll(/[^\s[\]]+/g), ([word]) => (Number.isNaN(Number(word)) ? word : Number(word)));
      if (text.length > MAX_LOOSE_LENGTH)
        throw lineError(this.line, messageOf(error).slice(0, 80), 'Correct this row.');
    }
    try {
      return parseLiteral(text.replace(/\r\n?/g, '\n'));
    } catch (error) {
      const line = this.line + (error instanceof SyntaxProblem ? error.line - 1 : 0);
      throw lineError(line, `this is not JSON (${messageOf(error)})`, 'Correct this row.');
    }
  }
}
