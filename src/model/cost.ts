import { pickedCount, toLanes } from './batch';
import { OutOfMemoryError } from './errors';
import { feedForwardWidth, parameterCount, type Shape } from './shape';

/** WebAssembly can address 4 GiB, and jax-js reuses freed memory only for arrays of a like size. */
export const MAX_STEP_BYTES = 2 ** 30;

/** The arithmetic of training on one token, in rows of a length with a share of their positions scored. Scoring takes a third. */
export function flopsPerToken(shape: Shape, length: number, scoredShare = 1): number {
  const { vocabSize, layers, width } = shape;
  const pickedShare = pickedCount(1024, 1024 * scoredShare) / 1024;
  const attention = layers * (4 * width + 2 * toLanes(length));
  const feedForward = (layers - 1 + pickedShare) * 3 * feedForwardWidth(shape);
  return 6 * width * (attention + feedForward + pickedShare * vocabSize);
}

/** The numbers that a block holds for each position. */
export const blockFloats = (shape: Shape, length: number): number =>
  28 * shape.width + 7 * feedForwardWidth(shape) + 5 * shape.heads * toLanes(length);

/** About the memory of a training step. jax-js holds all of a step's intermediate arrays at once. */
export function stepBytes(shape: Shape, rows: number, length: number, scoredShare = 1): number {
  const { vocabSize, layers, width } = shape;
  const positions = rows * toLanes(length);
  const embedding = 4 * width + Math.min(vocabSize, positions);
  const output = 3 * vocabSize * pickedCount(positions, positions * scoredShare);
  return 4 * (positions * (layers * blockFloats(shape, length) + embedding) + output + 6 * parameterCount(shape));
}

export function checkMemory(bytes: number): void {
  if (bytes <= MAX_STEP_BYTES) return;
  const gibibytes = (amount: number) => `${Math.ceil((10 * amount) / 2 ** 30) / 10} GiB`;
  throw new OutOfMemoryError(
    `A step needs about ${gibibytes(bytes)} of memory, and the limit is ${gibibytes(MAX_STEP_BYTES)}.`,
  );
}
