/**
 * Activations are [features, positions], with the positions of all rows in one line. jax-js vectorises along the last
 * axis, so norms and softmaxes then take four positions at a time, and weights need no transposing.
 *
 * jax-js stores a value that several kernels read. A cheap one is therefore a function here, which each kernel repeats.
 */
import { numpy as np } from '@jax-js/jax';
import { type StepBatch, toLanes } from './batch';
import { expOfNegative, indexes, sigmoidOf, stored, transposedProduct } from './kernels';
import { NORM_EPSILON } from './shape';
import { Tensor } from './tensor';

export type TracedBatch = StepBatch<Tensor>;

const asColumn = (vector: np.Array): np.Array => vector.reshape([-1, 1]);

/** [size, positions], with a 1 at each position's choice. */
export const oneHot = (choices: np.Array, size: number): np.Array =>
  np.where(np.notEqual(asColumn(indexes(size)), choices), 0, 1);

/** Rows or columns of a matrix, with zeros where the index is -1. */
function takeOrZero(matrix: np.Array, places: Tensor, axis: 0 | 1): np.Array {
  const isThere = places.value.greaterEqual(0).astype(np.float32);
  return np.take(matrix, np.maximum(places.value, 0), axis).mul(axis === 0 ? asColumn(isThere) : isThere);
}

export function linear(weight: Tensor, input: Tensor): Tensor {
  return new Tensor(np.matmul(weight.value, input.value), [weight, input], (gradient) => [
    np.matmul(gradient.value, input.value.transpose()),
    transposedProduct(weight, gradient),
  ]);
}

/** The gradient is a product over the batch's own tokens. A scatter would add in a different order each time on a GPU. */
export function embed(table: Tensor, { tokens, slotOfPosition, slotOfToken }: TracedBatch): Tensor {
  const columns = np.take(table.value.transpose(), tokens.value.ravel(), 1);
  const slots = toLanes(Math.min(table.shape[0], columns.shape[1]));
  return new Tensor(columns, [table], (gradient) => {
    const bySlot = np.matmul(oneHot(slotOfPosition.value, slots), gradient.value.transpose());
    return [takeOrZero(bySlot, slotOfToken, 0)];
  });
}

/** Leaves the positions that the batch picks for the output layer. */
export function pick(input: Tensor, { picked, placeOfPosition }: TracedBatch): Tensor {
  if (picked.shape[0] === input.shape[1]) return input;
  return new Tensor(np.take(input.value, picked.value, 1), [input], (gradient) => [
    takeOrZero(gradient.value, placeOfPosition, 1),
  ]);
}

/** Puts the scored ones of the picked positions back in their places, with zeros between them. */
export function spread(input: Tensor, { picked, placeOfPosition, shares }: TracedBatch): Tensor {
  return new Tensor(takeOrZero(input.value, placeOfPosition, 1), [input], (gradient) => [
    np.take(gradient.value, picked.value, 1).mul(shares.value.greater(0).astype(np.float32)),
  ]);
}

export function sigmoid(input: Tensor): Tensor {
  const result: Tensor = new Tensor(sigmoidOf(input), [input], (gradient) => [
    gradient.value.mul(result.value).mul(np.subtract(1, result.value)),
  ]);
  return result;
}

/** ln(1 + e^x), in a form that cannot overflow. */
export function softplus(input: Tensor): Tensor {
  const rest = np.log(expOfNegative(np.abs(input.value).neg()).add(1));
  return new Tensor(np.maximum(input.value, 0).add(rest), [input], (gradient) => [
    gradient.value.mul(sigmoidOf(input)),
  ]);
}

/** The softmax of each column. */
export function softmax(input: Tensor): Tensor {
  const odds = new Tensor(expOfNegative(input.value.sub(np.max(input.value, 0))));
  const shares: Tensor = new Tensor(odds.value.mul(stored(np.reciprocal(odds.value.sum(0)))), [input], (gradient) => [
    gradient.value.sub(gradient.value.mul(shares.value).sum(0)).mul(shares.value),
  ]);
  return shares;
}

export function rmsNorm(gain: Tensor, input: Tensor): Tensor {
  const meanOfProducts = (left: np.Array, right: np.Array) =>
    left
      .mul(right)
      .sum(0)
      .mul(1 / input.shape[0]);
  const scale = new Tensor(np.reciprocal(np.sqrt(meanOfProducts(input.value, input.value).add(NORM_EPSILON))));
  const normal = () => input.value.mul(scale.value);
  return new Tensor(normal().mul(asColumn(gain.value)), [gain, input], (gradient) => {
    const ofNormal = () => gradient.value.mul(asColumn(gain.value));
    const along = meanOfProducts(ofNormal(), normal());
    return [gradient.value.mul(normal()).sum(1), ofNormal().sub(normal().mul(along)).mul(scale.value)];
  });
}

/** silu(gate) × up */
export function swiGlu(gate: Tensor, up: Tensor): Tensor {
  const opening = sigmoid(gate);
  const silu = () => gate.value.mul(opening.value);
  return new Tensor(silu().mul(up.value), [gate, up], (gradient) => {
    const slope = opening.value.add(silu().mul(np.subtract(1, opening.value)));
    return [gradient.value.mul(up.value).mul(slope), gradient.value.mul(silu())];
  });
}

/** The loss at each position, in nats. */
export function crossEntropy(logits: Tensor, labels: Tensor): Tensor {
  const [vocabSize, positions] = logits.shape;
  const top = new Tensor(np.max(logits.value, 0));
  const odds = new Tensor(expOfNegative(logits.value.sub(top.value)));
  const total = new Tensor(odds.value.sum(0));
  const ofLabel = np.take(logits.value, labels.value.mul(positions).add(indexes(positions)));
  return new Tensor(top.value.sub(ofLabel).add(np.log(total.value)), [logits], (gradient) => {
    const probabilities = odds.value.mul(stored(np.reciprocal(total.value)));
    return [probabilities.sub(oneHot(labels.value, vocabSize)).mul(gradient.value)];
  });
}
