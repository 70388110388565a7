/** Arithmetic in the forms for which jax-js writes quick WebAssembly. */
import { numpy as np } from '@jax-js/jax';
import { Tensor } from './tensor';

export const indexes = (count: number): np.Array => np.arange(0, count, 1, { dtype: np.int32 });

/** Gives a small array a kernel of its own, as a gather always has. Otherwise it is worked out again at every use. */
export function stored(array: np.Array): np.Array {
  const { shape, size } = array;
  return np.take(array, indexes(size)).reshape(shape);
}

/**
 * leftᵀ × right. jax-js sums in blocks whose size divides the number of terms, so a vocabulary of prime size would go
 * one term at a time. The terms past a multiple of 32 therefore get a product of their own.
 */
export function transposedProduct(left: Tensor, right: Tensor): np.Array {
  const [terms] = left.shape;
  const whole = terms - (terms % 32);
  const over = (span: [number, number]) => np.matmul(left.value.slice(span).transpose(), right.value.slice(span));
  return whole === 0 || whole === terms ? over([0, terms]) : over([0, whole]).add(over([whole, terms]));
}

const SQUARINGS = 4;
const LEAST_POWER = -20;
/** Taylor's coefficients of e^x, from the highest. */
const SERIES = [362_880, 40_320, 5040, 720, 120, 24, 6, 2, 1, 1].map((factorial) => 1 / factorial);

/**
 * e to a power of 0 or less, as (e^(x/16))^16: `np.exp` takes one number at a time, and sums and products take four.
 * Its relative error is under 5e-6 down to -10 and under 2e-4 down to -20. Below that it gives exactly 0.
 */
export function expOfNegative(array: np.Array): np.Array {
  const power = new Tensor(array);
  const small = new Tensor(power.value.mul(1 / (1 << SQUARINGS)));
  let result = small.value.mul(SERIES[0]).add(SERIES[1]);
  for (const coefficient of SERIES.slice(2)) result = result.mul(small.value).add(coefficient);
  for (let step = 0; step < SQUARINGS; step++) result = result.ref.mul(result);
  return np.where(power.value.less(LEAST_POWER), 0, result);
}

/** Division also takes one number at a time. Newton's method finds the inverse of a number from 1 to 2 in three steps. */
export function sigmoidOf(input: Tensor): np.Array {
  const isNegative = () => input.value.less(0);
  const odds = new Tensor(expOfNegative(np.where(isNegative(), input.value, input.value.neg())));
  const total = new Tensor(odds.value.add(1));
  let inverse = total.value.mul(-8 / 17).add(24 / 17);
  for (let step = 0; step < 3; step++) inverse = inverse.ref.mul(np.subtract(2, total.value.mul(inverse)));
  return np.where(isNegative(), odds.value, 1).mul(inverse);
}
