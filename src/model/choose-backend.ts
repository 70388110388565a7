import { getWebGPUDevice } from '@jax-js/jax';
import { type Backend, hasWebGpu } from './backend';
import type { Examples } from './batch';
import { flopsPerToken } from './cost';
import { Learner } from './learner';
import type { Shape } from './shape';
import { initialWeights } from './weights';

/** How long a GPU has to compile and show its speed. */
const PATIENCE_MS = 800;
/** A model for which this many steps on WebAssembly take longer than that gets their time instead. */
const PATIENCE_STEPS = 5;
const WASM_FLOPS_PER_MS = 2e7;

/** The milliseconds of a step once it is compiled. */
async function timeStep(backend: Backend, shape: Shape, examples: Examples, deadline = Infinity): Promise<number> {
  const learner = await Learner.create({ shape, backend, weights: initialWeights(shape, 0) });
  try {
    await learner.gradients(examples);
    const start = performance.now();
    if (start > deadline) return Infinity;
    await learner.gradients(examples);
    return performance.now() - start;
  } finally {
    learner.dispose();
  }
}

/** The result of some work, or undefined if it fails or is not done by the deadline. */
async function inTime<Result>(work: Promise<Result>, deadline: number): Promise<Result | undefined> {
  let timer: ReturnType<typeof setTimeout> | undefined;
  const late = new Promise<undefined>((resolve) => {
    timer = setTimeout(() => resolve(undefined), deadline - performance.now());
  });
  return Promise.race([work.catch(() => undefined), late]).finally(() => clearTimeout(timer));
}

/** Times a step on each back end. The run reuses the kernels that this compiles. */
export async function fasterBackend(shape: Shape, examples: Examples, deadline: number): Promise<Backend> {
  const onGpu = (await inTime(timeStep('webgpu', shape, examples, deadline), deadline)) ?? Infinity;
  return onGpu < Infinity && onGpu < (await timeStep('wasm', shape, examples)) ? 'webgpu' : 'wasm';
}

async function choose(shape: Shape, examples: Examples): Promise<Backend> {
  const wasmMs = (examples.tokens.length * flopsPerToken(shape, examples.length)) / WASM_FLOPS_PER_MS;
  const deadline = performance.now() + Math.max(PATIENCE_MS, PATIENCE_STEPS * wasmMs);
  const isHardware = (await inTime(hasWebGpu(), deadline)) && !getWebGPUDevice().adapterInfo?.isFallbackAdapter;
  return isHardware ? fasterBackend(shape, examples, deadline) : 'wasm';
}

const choices = new Map<string, Promise<Backend>>();

/** The back end for training on batches like these. A choice is kept, so that a repeated run repeats its curve. */
export function chooseBackend(shape: Shape, examples: Examples): Promise<Backend> {
  const key = [shape.vocabSize, shape.layers, shape.width, shape.heads, examples.rows, examples.length].join();
  const choice = choices.get(key) ?? choose(shape, examples);
  choices.set(key, choice);
  choice.catch(() => choices.delete(key));
  return choice;
}
