import { numpy as np } from '@jax-js/jax';
import { cos, exp, log } from '../engine/random/portable-math';
import { expOfNegative, stored } from './kernels';
import { ROTARY_BASE } from './shape';
import { Tensor } from './tensor';

/** What all attention over one batch shares. */
export interface Frame {
  readonly heads: number;
  readonly rows: number;
  readonly length: number;
  /** [2, pairs of features, length]. The first half of the sines is negated. */
  readonly cosines: Tensor;
  readonly sines: Tensor;
  /** [keys, queries] or [rows, keys, queries], added to the scores. */
  readonly mask: Tensor;
}

const HIDDEN = -1e30;
const cosine = (angle: number): number => cos(angle - 2 * Math.PI * Math.round(angle / (2 * Math.PI)));

function table(rows: number, columns: number, valueAt: (row: number, column: number) => number): np.Array {
  const values = new Float32Array(rows * columns).map((_, at) => valueAt(Math.floor(at / columns), at % columns));
  // Reshaping hands the array to `jit`, which frees it with the program.
  return np.array(values).reshape([rows, columns]);
}

export function causalFrame(width: number, heads: number, rows: number, length: number): Frame {
  const pairs = width / heads / 2;
  const angle = (feature: number, position: number) => position * exp((-(feature % pairs) / pairs) * log(ROTARY_BASE));
  const wave = (phaseOf: (feature: number) => number) =>
    table(2 * pairs, length, (feature, position) => cosine(angle(feature, position) + phaseOf(feature)));
  return {
    heads,
    rows,
    length,
    cosines: new Tensor(wave(() => 0)),
    sines: new Tensor(wave((feature) => (feature < pairs ? Math.PI / 2 : -Math.PI / 2))),
    mask: new Tensor(table(length, length, (key, query) => (key <= query ? 0 : HIDDEN))),
  };
}

/** The same frame without causality. `isSeen` is true where a query may read a key, and broadcasts to a mask. */
export function maskedFrame(frame: Frame, isSeen: np.Array): Frame {
  const { rows, length } = frame;
  return { ...frame, mask: new Tensor(stored(np.broadcastTo(np.where(isSeen, 0, HIDDEN), [rows, length, length]))) };
}

/** The same frame, in which attention cannot tell one position from another. */
export function withoutPositions(frame: Frame): Frame {
  const [features, length] = frame.cosines.shape;
  const filled = (value: number) => new Tensor(table(features, length, () => value));
  return { ...frame, cosines: filled(1), sines: filled(0) };
}

/** From [features, positions] to [heads, rows, features of a head, length], and back. */
const splitHeads = (array: np.Array, { heads, rows, length }: Frame): np.Array =>
  array.reshape([heads, -1, rows, length]).transpose([0, 2, 1, 3]);
const joinHeads = (array: np.Array, { rows, length }: Frame): np.Array =>
  array.transpose([0, 2, 1, 3]).reshape([-1, rows * length]);

const swapLast = (array: np.Array): np.Array => array.transpose([0, 1, 3, 2]);

/** Rotary positions, which pair feature i of a head with i + half, as Transformers does. A direction of -1 undoes them. */
function rotate(byHead: () => np.Array, frame: Frame, direction: 1 | -1): np.Array {
  const { heads, rows, length, cosines, sines } = frame;
  const partners = np.flip(byHead().reshape([heads, rows, 2, -1]), 2).reshape([heads, rows, -1, length]);
  return byHead().mul(cosines.value).add(partners.mul(sines.value).mul(direction));
}

/** Attention with rotary positions. Scores are [heads, rows, keys, queries], so the softmax runs down columns. */
export function attend(queries: Tensor, keys: Tensor, values: Tensor, frame: Frame): Tensor {
  const scale = 1 / Math.sqrt(queries.shape[0] / frame.heads);
  const byHead = (tensor: Tensor) => () => splitHeads(tensor.value, frame);
  const query = new Tensor(rotate(byHead(queries), frame, 1).mul(scale));
  const key = new Tensor(rotate(byHead(keys), frame, 1));
  const value = byHead(values);
  const overKeys = { keepdims: true };

  const scores = new Tensor(np.matmul(swapLast(key.value), query.value));
  const masked = () => scores.value.add(frame.mask.value);
  const odds = new Tensor(expOfNegative(masked().sub(np.max(masked(), 2, overKeys))));
  const shares = new Tensor(odds.value.mul(stored(np.reciprocal(odds.value.sum(2, overKeys)))));
  const mixed = new Tensor(np.matmul(value(), shares.value));

  return new Tensor(joinHeads(mixed.value, frame), [queries, keys, values], (gradient) => {
    const ofMixed = byHead(gradient);
    const ofShares = new Tensor(np.matmul(swapLast(value()), ofMixed()));
    const expected = ofShares.value.mul(shares.value).sum(2, overKeys);
    const ofScores = new Tensor(ofShares.value.sub(expected).mul(shares.value));
    const ofQuery = new Tensor(np.matmul(key.value, ofScores.value));
    const ofKey = new Tensor(np.matmul(query.value, swapLast(ofScores.value)));
    return [
      rotate(() => ofQuery.value, frame, -1).mul(scale),
      rotate(() => ofKey.value, frame, -1),
      np.matmul(ofMixed(), swapLast(shares.value)),
    ].map((part) => joinHeads(part, frame));
  });
}
