/** The random number generator that writes one record, such as a row of tokens. */
import { drawRows } from '../kernels/kernels';
import { type Distribution, Uniform } from './distribution';
import { hash, type Stream, substream, UNIT } from './hash';

/**
 * The random numbers of one record. `start` sets the state from the stream and the record's index alone, so records do
 * not depend on each other. Within a record the numbers come from sfc32, which is several times cheaper than a hash.
 */
export class Random {
  readonly state = new Int32Array(4);
  private readonly keys: readonly Stream[];

  constructor(stream: Stream) {
    this.keys = [0, 1, 2].map((word) => substream(stream, word));
  }

  start(index: number): this {
    for (let word = 0; word < 3; word++) this.state[word] = hash(this.keys[word], index);
    this.state[3] = 1;
    return this;
  }

  /** A number in [0, 1). */
  uniform(): number {
    const { state } = this;
    const output = (state[0] + state[1] + state[3]++) | 0;
    state[0] = state[1] ^ (state[1] >>> 9);
    state[1] = state[2] + (state[2] << 3);
    state[2] = ((state[2] << 21) | (state[2] >>> 11)) + output;
    return (output >>> 0) * UNIT;
  }

  /** A whole number in [0, bound), for a bound below 2^31. */
  below(bound: number): number {
    return (this.uniform() * bound) | 0;
  }

  /** A whole number from `low` to `high`, both included. */
  between(low: number, high: number): number {
    return low + this.below(high - low + 1);
  }

  chance(probability: number): boolean {
    return this.uniform() < probability;
  }

  draw(distribution: Distribution): number {
    return distribution.draw(this.uniform());
  }

  /** The same as a `draw` for each place. Most tokens pass through here, so it keeps the state in registers. */
  fill(values: Int32Array, from: number, to: number, distribution: Distribution): void {
    if (!(distribution instanceof Uniform)) {
      for (let place = from; place < to; place++) values[place] = this.draw(distribution);
      return;
    }
    const { state } = this;
    const scale = distribution.size * UNIT;
    let a = state[0];
    let b = state[1];
    let c = state[2];
    let counter = state[3];
    for (let place = from; place < to; place++) {
      const output = (((a + b) | 0) + counter) | 0;
      counter = (counter + 1) | 0;
      a = b ^ (b >>> 9);
      b = (c + (c << 3)) | 0;
      c = (((c << 21) | (c >>> 11)) + output) | 0;
      values[place] = (output >>> 0) * scale;
    }
    state[0] = a;
    state[1] = b;
    state[2] = c;
    state[3] = counter;
  }

  /** Writes a row of `width` draws for each record, from the start of that record's random numbers. */
  fillRecords(values: Int32Array, indexes: readonly number[], width: number, distribution: Distribution): void {
    const shape = { rows: indexes.length, width, size: distribution.size };
    if (distribution instanceof Uniform && drawRows(values, shape, (row) => this.start(indexes[row]).state)) return;
    for (const [row, index] of indexes.entries())
      this.start(index).fill(values, row * width, (row + 1) * width, distribution);
  }
}
