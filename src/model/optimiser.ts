import { cos } from '../engine/random/portable-math';
import type { Layout } from './shape';
import { mapValues, type Weights } from './weights';

export const ADAM = { beta1: 0.9, beta2: 0.95, epsilon: 1e-8, maxGradientNorm: 1 };

const WARM_UP_SHARE = 0.05;
const FINAL_SHARE = 0.1;

/** The rate for a step, counted from 0: a straight rise to `peak`, then half a cosine down to a tenth of it. */
export function learningRateAt(step: number, steps: number, peak: number): number {
  const warmUp = Math.ceil(steps * WARM_UP_SHARE);
  if (step < warmUp) return (peak * (step + 1)) / warmUp;
  const progress = Math.min(1, (step + 1 - warmUp) / Math.max(1, steps - warmUp));
  return peak * (FINAL_SHARE + ((1 - FINAL_SHARE) * (1 + cos(Math.PI * progress))) / 2);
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
    private readonly layout: Layout,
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
