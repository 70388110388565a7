/** Short texts, such as names and the stretches of a wording between them, kept ready to be copied as tokens or as bytes. */
import { END_OF_TEXT, END_OF_TEXT_SPELLING, TAB } from '../language/language';
import type { EnglishVocabulary } from './english-vocabulary';
import { wordsIn } from './words';

/** Bytes are copied four at a time, so a copy may overwrite this many past its end. */
export const OVERRUN_BYTES = 3;
const SEPARATORS = new Map([
  ['\t', TAB],
  [END_OF_TEXT_SPELLING, END_OF_TEXT],
]);
const SEPARATOR = /(\t|<\|endoftext\|>)/;

/** The words of a piece, with a tab and the end of the text as words of their own. */
export function wordsOfPiece(text: string): string[] {
  return text.split(SEPARATOR).flatMap((part) => (SEPARATORS.has(part) ? part : wordsIn(part)));
}

function withRoomFor(length: number, array: Int32Array<ArrayBuffer>): Int32Array<ArrayBuffer> {
  if (length <= array.length) return array;
  const larger = new Int32Array(2 * length);
  larger.set(array);
  return larger;
}

/** A piece is known by its number, in the order in which they were added. */
export class Pieces {
  count = 0;
  /** Three numbers for each piece, and then for the next one: where its tokens start, where its text starts, and its bytes. */
  private index = new Int32Array(3 * 1024);
  private tokens = new Int32Array(4096);
  private text = new Int32Array(4096);
  private readonly encoder = new TextEncoder();

  constructor(private readonly vocabulary: EnglishVocabulary) {}

  add(text: string): number {
    const tokens = wordsOfPiece(text).map((word) => this.tokenOf(word));
    const entry = 3 * this.count;
    const [firstToken, firstQuad] = [this.index[entry], this.index[entry + 1]];
    this.index = withRoomFor(entry + 6, this.index);
    this.tokens = withRoomFor(firstToken + tokens.length, this.tokens);
    // A character of JavaScript takes up to three bytes, which is less than one number of `text`.
    this.text = withRoomFor(firstQuad + text.length, this.text);
    this.tokens.set(tokens, firstToken);
    const { written } = this.encoder.encodeInto(text, new Uint8Array(this.text.buffer, 4 * firstQuad));
    this.index.set([written, firstToken + tokens.length, firstQuad + Math.ceil(written / 4)], entry + 2);
    return this.count++;
  }

  tokenOf(word: string): number {
    const token = SEPARATORS.get(word) ?? this.vocabulary.ids.get(word);
    if (token === undefined) throw new Error(`The vocabulary has no word ${JSON.stringify(word)}`);
    return token;
  }

  tokenCount(piece: number): number {
    return this.index[3 * piece + 3] - this.index[3 * piece];
  }

  byteCount(piece: number): number {
    return this.index[3 * piece + 2];
  }

  textOf(piece: number): string {
    return new TextDecoder().decode(
      new Uint8Array(this.text.buffer, 4 * this.index[3 * piece + 1], this.byteCount(piece)),
    );
  }

  /** Writes a piece's tokens, and returns the position after them. */
  write(target: Int32Array, start: number, piece: number): number {
    const { index, tokens } = this;
    let position = start;
    for (let from = index[3 * piece], end = index[3 * piece + 3]; from < end; from++) target[position++] = tokens[from];
    return position;
  }

  /** Prints a piece's bytes, and returns the position after them. Typed arrays are little-endian wherever we run. */
  print(target: DataView, start: number, piece: number): number {
    const { index, text } = this;
    for (let from = index[3 * piece + 1], end = index[3 * piece + 4], to = start; from < end; from++, to += 4)
      target.setInt32(to, text[from], true);
    return start + index[3 * piece + 2];
  }
}
