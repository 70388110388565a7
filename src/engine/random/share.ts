/** Turns shares and weights into exact whole numbers of things. */
import { sumOf } from '../arithmetic/sum';

/**
 * How many of `total` things make a share: those whose rank, counted from 0, is below share × total.
 * A product that misses a whole number only by floating-point error (0.1 × 30) counts as that number.
 */
export function shareOf(share: number, total: number): number {
  const product = share * total;
  const nearest = Math.round(product);
  return Math.abs(product - nearest) <= product * 4 * Number.EPSILON ? nearest : Math.ceil(product);
}

/** floor(index × amount / slots), exactly: how much of an evenly spread amount lies before slot `index`. */
export function spreadBefore(index: number, amount: number, slots: number): number {
  const product = index * amount;
  if (product <= Number.MAX_SAFE_INTEGER) return Math.floor(product / slots);
  return Number((BigInt(index) * BigInt(amount)) / BigInt(slots));
}

/** Splits a total in proportion to the weights. The parts add up exactly, and each is within 1 of its ideal. */
export function apportion(total: number, weights: readonly number[]): number[] {
  const weightSum = sumOf(weights);
  let weightSoFar = 0;
  let given = 0;
  return weights.map((weight) => {
    weightSoFar += weight;
    const part = Math.round(total * (weightSoFar / weightSum)) - given;
    given += part;
    return part;
  });
}

/** The first index from `first` to `last` whose running total exceeds `value`, or `last` if none does. */
export function firstAbove(
  runningTotals: Float64Array,
  value: number,
  first = 0,
  last = runningTotals.length - 1,
): number {
  let low = first;
  let high = last;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (runningTotals[middle] > value) high = middle;
    else low = middle + 1;
  }
  return low;
}

export function runningTotalsOf(values: ArrayLike<number>): Float64Array {
  const totals = new Float64Array(values);
  for (let place = 1; place < totals.length; place++) totals[place] += totals[place - 1];
  return totals;
}
