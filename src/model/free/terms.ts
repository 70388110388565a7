/** Losses on the bits, after the examples of the `free-transformer` package. A row's plan is the mean of its bits' chances over its positions. */
import { numpy as np } from '@jax-js/jax';
import type { Frame } from '../attention';
import { apply, Tensor } from '../tensor';
import { lengthsOf, meansOfRows, sharesOf } from './padding';

interface Plans {
  /** [bits, positions] */
  readonly chances: Tensor;
  readonly present: Tensor;
  /** The similarity of each pair of rows. */
  readonly similarity: Tensor;
  readonly frame: Frame;
}

type Term = (plans: Plans) => Tensor;

/** [rows, rows]. Where two plans are equal, the root has no slope, and the gradient is taken as 0. */
function distancesOf({ chances, present, frame }: Plans): Tensor {
  const plans = apply((values) => meansOfRows(values, present, frame), chances);
  const gaps = () => np.expandDims(plans.value, 2).sub(np.expandDims(plans.value, 1));
  const distances: Tensor = new Tensor(np.sqrt(gaps().mul(gaps()).sum(0)), [plans], (gradient) => {
    const bothWays = gradient.value.add(gradient.value.transpose());
    return [
      gaps()
        .mul(np.where(distances.value.greater(0), bothWays.div(distances.value), 0))
        .sum(2),
    ];
  });
  return distances;
}

/** Each row is also paired with itself. A row that is all padding is in no pair. */
function meanOfPairs(values: np.Array, { present, frame }: Plans): np.Array {
  const shares = new Tensor(sharesOf(new Tensor(np.minimum(lengthsOf(present, frame), 1))));
  return values
    .mul(shares.value)
    .mul(shares.value.reshape([-1, 1]))
    .sum();
}

const diversity: Term = (plans) => apply((distances) => meanOfPairs(distances, plans).neg(), distancesOf(plans));

const consistency: Term = (plans) =>
  apply(
    (distances) => meanOfPairs(distances.mul(plans.similarity.value.reshape([plans.frame.rows, -1])), plans),
    distancesOf(plans),
  );

const sparsity: Term = ({ chances, present }) =>
  apply(
    (values) =>
      np
        .abs(values.sub(0.5))
        .mul(sharesOf(present))
        .sum()
        .mul(-1 / chances.shape[0]),
    chances,
  );

export const TERMS = { diversity, consistency, sparsity };

export type TermName = keyof typeof TERMS;
