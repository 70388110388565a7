/** Uniform and Zipf distributions over token IDs. */
import { exp, log } from './portable-math';
import { firstAbove, runningTotalsOf } from './running-totals';

/** A distribution over [0, size). Its draws turn a uniform number in [0, 1) into a value. */
export interface Distribution {
  readonly size: number;
  probability(value: number): number;
  draw(uniform: number): number;
  /** Draws among all values but one, in their usual proportions. Needs a size of 2 or more. */
  drawExcept(uniform: number, excluded: number): number;
}

export class Uniform implements Distribution {
  constructor(readonly size: number) {}

  probability(): number {
    return 1 / this.size;
  }

  draw(uniform: number): number {
    return (uniform * this.size) | 0;
  }

  drawExcept(uniform: number, excluded: number): number {
    const value = (uniform * (this.size - 1)) | 0;
    return value < excluded ? value : value + 1;
  }
}

/** The distribution in which value k has weight 1 / (k + 1)^exponent. */
export class Zipf implements Distribution {
  private readonly weights: Float64Array;
  private readonly runningTotals: Float64Array;
  private readonly total: number;
  /** For each of many equal slices of [0, 1), the value at its start. A draw then searches only a step or two. */
  private readonly guide: Int32Array;

  constructor(
    readonly size: number,
    exponent: number,
  ) {
    this.weights = new Float64Array(size).map((_, value) => exp(-exponent * log(value + 1)));
    this.runningTotals = runningTotalsOf(this.weights);
    this.total = this.runningTotals[size - 1];
    let slices = 1024;
    while (slices < 2 * size) slices *= 2;
    this.guide = new Int32Array(slices + 1);
    for (let slice = 0, value = 0; slice <= slices; slice++) {
      while (value < size - 1 && this.runningTotals[value] <= (slice / slices) * this.total) value++;
      this.guide[slice] = value;
    }
  }

  probability(value: number): number {
    return this.weights[value] / this.total;
  }

  draw(uniform: number): number {
    const slice = (uniform * (this.guide.length - 1)) | 0;
    return firstAbove(this.runningTotals, uniform * this.total, this.guide[slice], this.guide[slice + 1]);
  }

  drawExcept(uniform: number, excluded: number): number {
    const weight = this.weights[excluded];
    const point = uniform * (this.total - weight);
    const before = firstAbove(this.runningTotals, point);
    if (before < excluded) return before;
    // Rounding can land a point on the excluded value's edge; its neighbour takes that point.
    if (excluded === this.size - 1) return excluded - 1;
    return Math.max(excluded + 1, firstAbove(this.runningTotals, point + weight));
  }
}
