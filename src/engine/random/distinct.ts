/** Draws several different values from a distribution. */
import type { Distribution } from './distribution';
import type { Random } from './random';

/** Draws without replacement, by drawing again when a value is taken. It remembers only its last draw. */
export class DistinctDraws {
  readonly values: Int32Array;
  private readonly taken: Uint8Array;

  constructor(
    private readonly distribution: Distribution,
    count: number,
  ) {
    this.values = new Int32Array(count);
    this.taken = new Uint8Array(distribution.size);
  }

  draw(random: Random): Int32Array {
    const { values, taken, distribution } = this;
    for (let place = 0; place < values.length; place++) taken[values[place]] = 0;
    for (let place = 0; place < values.length; ) {
      const value = random.draw(distribution);
      if (taken[value]) continue;
      taken[value] = 1;
      values[place++] = value;
    }
    return values;
  }

  has(value: number): boolean {
    return value >= 0 && value < this.taken.length && this.taken[value] === 1;
  }
}
