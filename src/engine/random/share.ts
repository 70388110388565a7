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
