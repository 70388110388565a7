/** A small cache for a function of an index that the generators call for nearly every sentence. */

/** Past this size, a table would leave the processor's cache, and memory would no longer be flat. */
const MAX_SIZE = 1 << 20;

/** Remembers the values of a function from [0, size) to whole numbers below 2^31, if they are few enough. */
export class Memo {
  /** Each value plus one, so that 0 is one that is not known yet. */
  private values: Int32Array | undefined;

  constructor(
    private readonly size: number,
    private readonly compute: (n: number) => number,
  ) {}

  at(n: number): number {
    if (this.size > MAX_SIZE) return this.compute(n);
    this.values ??= new Int32Array(this.size);
    if (this.values[n] === 0) this.values[n] = this.compute(n) + 1;
    return this.values[n] - 1;
  }
}
