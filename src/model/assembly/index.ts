/**
 * The kernels of training, in AssemblyScript, which the build compiles to WebAssembly. `../kernels.ts` has their types.
 *
 * A matrix is dense and row-major, with a row for each position. A backward kernel adds to the gradients of its inputs,
 * and skips a gradient whose address is 0. Nothing checks bounds here: the tape reserves the room.
 *
 * Every kernel uses only arithmetic that IEEE 754 defines to the last bit, in a fixed order, so all engines agree.
 */
export { adamUpdate, sumOfSquares } from './adam';
export { attend, attendBackward } from './attention';
export { convolve, convolveBackward } from './convolution';
export { deltaRule, deltaRuleBackward } from './delta';
export {
  add,
  addScaled,
  gelu,
  geluBackward,
  multiply,
  multiplyBackward,
  sigmoid,
  sigmoidBackward,
  swiGlu,
  swiGluBackward,
} from './elementwise';
export { gather, gatherBackward } from './gather';
export { linear, linearBackward } from './linear';
export { rmsNorm, rmsNormBackward } from './norm';
export { rotate, rotateBackward } from './rotary';
export { crossEntropy, crossEntropyBackward, softmax, softmaxBackward } from './softmax';

/** The first address after the kernels' own tables and panels. */
export function staticEnd(): usize {
  return __heap_base;
}
