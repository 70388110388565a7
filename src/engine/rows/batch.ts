/** Consecutive rows of token IDs in one array. Whoever yields a batch may overwrite it for the next. */
export class Batch {
  /** The index of the first row in its split or file. */
  firstRow = 0;
  rows = 0;
  tokens: Int32Array;
  /** How each token was made, as an index into MARKS. */
  marks: Uint8Array;
  /** The answer at each position that is marked as one. The token at that position may differ from it. */
  answers: Int32Array;
  /** Row r is the tokens from `starts[r]` up to `starts[r + 1]`. */
  starts = new Int32Array(64);
  /** For each row, whether every token is its own label, whatever its marks. */
  readonly scoresAll: boolean[] = [];

  constructor(capacity = 1024) {
    this.tokens = new Int32Array(capacity);
    this.marks = new Uint8Array(capacity);
    this.answers = new Int32Array(capacity);
  }

  get tokenCount(): number {
    return this.starts[this.rows];
  }

  clear(firstRow: number): void {
    this.firstRow = firstRow;
    this.rows = 0;
  }

  /** Makes room for a next row of up to `length` tokens, and returns where it starts. */
  reserve(length: number): number {
    const start = this.tokenCount;
    if (start + length > this.tokens.length) {
      this.tokens = grown(this.tokens, new Int32Array(2 * (start + length)));
      this.marks = grown(this.marks, new Uint8Array(this.tokens.length));
      this.answers = grown(this.answers, new Int32Array(this.tokens.length));
    }
    return start;
  }

  /** Ends the row whose tokens were written after `reserve`. */
  endRow(length: number, scoresAll = false): void {
    this.scoresAll[this.rows] = scoresAll;
    if (this.rows + 1 === this.starts.length) this.starts = grown(this.starts, new Int32Array(2 * this.starts.length));
    this.starts[this.rows + 1] = this.starts[this.rows] + length;
    this.rows++;
  }

  addRow(tokens: ArrayLike<number>, marks?: Uint8Array): void {
    const start = this.reserve(tokens.length);
    this.tokens.set(tokens, start);
    if (marks) this.marks.set(marks, start);
    this.endRow(tokens.length);
  }

  copyRow(from: Batch, row: number): void {
    const start = this.tokenCount;
    this.addRow(from.tokensOf(row), from.marksOf(row));
    this.answers.set(from.answersOf(row), start);
    this.scoresAll[this.rows - 1] = from.scoresAll[row];
  }

  lengthOf(row: number): number {
    return this.starts[row + 1] - this.starts[row];
  }

  tokensOf(row: number): Int32Array {
    return this.tokens.subarray(this.starts[row], this.starts[row + 1]);
  }

  marksOf(row: number): Uint8Array {
    return this.marks.subarray(this.starts[row], this.starts[row + 1]);
  }

  answersOf(row: number): Int32Array {
    return this.answers.subarray(this.starts[row], this.starts[row + 1]);
  }
}

function grown<Values extends Int32Array | Uint8Array>(old: Values, larger: Values): Values {
  larger.set(old);
  return larger;
}

export type Batches = AsyncIterable<Batch>;

/** About this many tokens make a batch: enough to hide the cost of awaiting one, few enough to stay in the cache. */
export const BATCH_TOKENS = 65_536;
/** The label of a position at which there is no loss, as PyTorch has it. */
export const NO_LOSS = -100;

const TOKENS_PER_SHARD = 100_000_000;

export function shardsFor(rows: number, width: number, most: number): number {
  return Math.min(rows, most, Math.ceil((rows * width) / TOKENS_PER_SHARD));
}
