/** Writes any rows of tokens as text, for the files that are too small to need a faster way. */
import type { TokenRows } from '../../facts/corpus/rows';
import { MAX_SENTENCE_TOKENS } from '../../facts/language/phrasing';
import { newlineToken, tabToken } from '../../facts/language/template';
import { spell, type Vocabulary } from '../../facts/language/vocabulary';
import { ByteWriter } from '../bytes/byte-writer';
import { TokenTable } from '../bytes/token-table';

const BATCH_ROWS = 8192;

/** Writes rows of tokens as text. One speller serves all files of a dataset, one file at a time. */
export class Speller {
  private table: TokenTable | undefined;
  private readonly writer = new ByteWriter();
  private readonly tokens = new Int32Array(BATCH_ROWS * MAX_SENTENCE_TOKENS);

  constructor(private readonly vocabulary: Vocabulary) {}

  *chunks(rows: TokenRows, from: number, to: number): Generator<Uint8Array> {
    const { tokens, vocabulary } = this;
    this.table ??= new TokenTable(newlineToken(vocabulary) + 1, (token) => textOfToken(vocabulary, token));
    for (let row = from; row < to; row += BATCH_ROWS) {
      const count = rows.fill(tokens, row, Math.min(BATCH_ROWS, to - row));
      yield this.writer.tokens(this.table, tokens.subarray(0, count)).take();
    }
  }
}

export function textOfToken(vocabulary: Vocabulary, token: number): string {
  if (token === tabToken(vocabulary)) return '\t';
  return token === newlineToken(vocabulary) ? '\n' : spell(vocabulary, token);
}
