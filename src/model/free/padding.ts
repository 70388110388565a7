/** `present` has a number for each position: 1 within its row, and 0 in the padding. */
import { numpy as np } from '@jax-js/jax';
import type { Frame } from '../attention';
import type { Tensor } from '../tensor';

/** [rows] */
export const lengthsOf = (present: Tensor, { rows, length }: Frame): np.Array =>
  present.value.reshape([rows, length]).sum(1);

/** [rows, keys, 1], for `maskedFrame`. */
export const isKey = (present: Tensor, { rows, length }: Frame): np.Array =>
  present.value.reshape([rows, length, 1]).greater(0);

/** The share of each position in a mean over the batch. */
export const sharesOf = (present: Tensor): np.Array => present.value.div(np.maximum(present.value.sum(), 1));

/** From [features, positions] to [features, rows]. */
export function meansOfRows(values: np.Array, present: Tensor, frame: Frame): np.Array {
  const sums = values.mul(present.value).reshape([-1, frame.rows, frame.length]).sum(2);
  return sums.div(np.maximum(lengthsOf(present, frame), 1));
}
