/** A model's weights as plain arrays, and how new ones are drawn. */
import { streamOf, uniform } from '../engine/random/hash';
import { checkShape, type Shape, sizeOf, type WeightLayout, weightLayoutOf } from './shape';

/** Each parameter by name, in row-major order. */
export type Weights = Record<string, Float32Array>;

export function mapValues<From, To>(
  record: Readonly<Record<string, From>>,
  change: (value: From, name: string) => To,
): Record<string, To> {
  return Object.fromEntries(Object.entries(record).map(([name, value]) => [name, change(value, name)]));
}

/**
 * The standard deviation of a new matrix. Large tables of tokens and small blocks keep tokens apart from the start: with
 * Llama's 0.02 everywhere, recall stays for long on the plateau of guessing among a row's values.
 */
function deviationOf(name: string, [outputs, inputs]: readonly number[]): number {
  // Each column of these is a vector to add to the others, as a token's is.
  if (/\.(query|codes|written)\.weight$/.test(name)) return 2 / Math.sqrt(outputs);
  // This is how PyTorch starts a convolution, whose matrix here has a row for each tap.
  if (name.endsWith('_canon.weight')) return 1 / Math.sqrt(3 * outputs);
  const isTable = name.endsWith('.embed_tokens.weight') || name === 'lm_head.weight';
  return (isTable ? 2 : 0.5) / Math.sqrt(inputs);
}

/** Gains start at 1, and matrices uniform about 0. Each name has a stream, so a new parameter changes no other. */
export function drawWeights(layout: WeightLayout, seed: number): Weights {
  return mapValues(layout, (dimensions, name) => {
    const values = new Float32Array(sizeOf(dimensions));
    if (dimensions.length === 1) return values.fill(1);
    const stream = streamOf(seed, `weights/${name}`);
    const span = Math.sqrt(12) * deviationOf(name, dimensions);
    return values.map((_, index) => (uniform(stream, index) - 0.5) * span);
  });
}

export function initialWeights(shape: Shape, seed: number): Weights {
  checkShape(shape);
  return drawWeights(weightLayoutOf(shape), seed);
}

export function checkWeights(layout: WeightLayout, weights: Weights): void {
  for (const [name, dimensions] of Object.entries(layout)) {
    const found = weights[name]?.length ?? 0;
    if (found !== sizeOf(dimensions)) throw new RangeError(`${name} needs ${sizeOf(dimensions)} values, not ${found}.`);
  }
}
