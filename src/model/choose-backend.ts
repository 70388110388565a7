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
const WASM_FLOPS_PER_MS = 3e7;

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

/** Times a step on each back end. A GPU that fails, or is not done in time, loses. The run reuses what is compiled. */
export async function fasterBackend(shape: Shape, examples: Examples, patienceMs: number): Promise<Backend> {
  let timer: ReturnType<typeof setTimeout> | undefined;
  const late = new Promise<number>((resolve) => {
    timer = setTimeout(resolve, patienceMs, Infinity);
  });
  const timing = timeStep('webgpu', shape, examples, performance.now() + patienceMs).catch(() => Infinity);
  const onGpu = await Promise.race([timing, late]);
  clearTimeout(timer);
  return onGpu < Infinity && onGpu < (await timeStep('wasm', shape, examples)) ? 'webgpu' : 'wasm';
}

const choices = new Map<string, Promise<Backend>>();

/** The back end for training on batches like these. A choice is kept, so that a run that is repeated gives its curve again. */
export async function chooseBackend(shape: Shape, examples: Examples): Promise<Backend> {
  const isThere = await hasWebGpu().catch(() => false);
  if (!isThere || getWebGPUDevice().adapterInfo?.isFallbackAdapter) return 'wasm';

  const { rows, length } = examples;
  const key = [shape.vocabSize, shape.layers, shape.width, shape.heads, rows, length].join();
  const wasmMs = (rows * length * flopsPerToken(shape, length)) / WASM_FLOPS_PER_MS;
  const choice = choices.get(key) ?? fasterBackend(shape, examples, Math.max(PATIENCE_MS, PATIENCE_STEPS * wasmMs));
  choices.set(key, choice);
  return choice;
}
