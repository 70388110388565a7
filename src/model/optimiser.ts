import type { WeightLayout } from './shape';
import { mapValues, type Weights } from './weights';

/** With the more usual betas of 0.9 and 0.95, facts and recall take longer to learn. */
const ADAM = { beta1: 0.8, beta2: 0.99, epsilon: 1e-8, maxGradientNorm: 1 };

const WARM_UP_SHARE = 0.05;
const DECAY_SHARE = 0.3;

/**
 * The rate for a step, counted from 0: a straight rise, a hold at `peak`, and a straight fall towards 0. The hold
 * gives a model time to leave a plateau.
 */
export function learningRateAt(step: number, steps: number, peak: number): number {
  const rising = (step + 1) / (steps * WARM_UP_SHARE);
  const falling = Math.max(0, steps - step) / (steps * DECAY_SHARE);
  return peak * Math.min(rising, 1, falling);
}

export function normOf(gradients: Weights): number {
  let sum = 0;
  for (const values of Object.values(gradients)) {
    for (let index = 0; index < values.length; index++) sum += values[index] * values[index];
  }
  return Math.sqrt(sum);
}

/**
 * PyTorch's `clip_grad_norm_` and `AdamW`, with decay on matrices only. It works on plain arrays: jax-js has no SIMD
 * division, so it would be no quicker there, and here a step that fails cannot take the weights with it.
 */
export class AdamW {
  private readonly means: Weights;
  private readonly squares: Weights;
  /** Each beta to the power of the number of steps. */
  private power1 = 1;
  private power2 = 1;

  constructor(
    private readonly layout: WeightLayout,
    private readonly weights: Weights,
    private readonly weightDecay: number,
  ) {
    this.means = mapValues(weights, ({ length }) => new Float32Array(length));
    this.squares = mapValues(weights, ({ length }) => new Float32Array(length));
  }

  /** Changes the weights in place. `norm` is that of all the gradients together. */
  update(gradients: Weights, norm: number, learningRate: number): void {
    const { beta1, beta2, epsilon, maxGradientNorm } = ADAM;
    this.power1 *= beta1;
    this.power2 *= beta2;
    const clip = Math.min(1, maxGradientNorm / (norm + 1e-6));
    const stepSize = learningRate / (1 - this.power1);
    const correction = 1 / (1 - this.power2);

    for (const [name, gradient] of Object.entries(gradients)) {
      const weights = this.weights[name];
      const means = this.means[name];
      const squares = this.squares[name];
      const kept = this.layout[name].length > 1 ? 1 - learningRate * this.weightDecay : 1;
      for (let index = 0; index < weights.length; index++) {
        const slope = gradient[index] * clip;
        const mean = beta1 * means[index] + (1 - beta1) * slope;
        const square = beta2 * squares[index] + (1 - beta2) * slope * slope;
        means[index] = mean;
        squares[index] = square;
        weights[index] = weights[index] * kept - (stepSize * mean) / (Math.sqrt(square * correction) + epsilon);
      }
    }
  }
}
