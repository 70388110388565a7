import { getWebGPUDevice, init, type numpy as np } from '@jax-js/jax';
import { InputError } from '../engine/settings/problem';
import { OutOfMemoryError } from './errors';
import { mapValues } from './weights';

export type Backend = 'wasm' | 'webgpu';
export type Arrays = Record<string, np.Array>;
export type Results = Record<string, Float32Array>;

export async function hasWebGpu(): Promise<boolean> {
  return 'navigator' in globalThis && (await init('webgpu')).includes('webgpu');
}

export async function startBackend(backend: Backend): Promise<void> {
  if (!('Iterator' in globalThis && 'union' in Set.prototype)) await import('./polyfills');
  if (backend === 'wasm' || (await hasWebGpu())) return;
  throw new InputError({ cause: 'WebGPU is not available here.', fix: 'Use WebAssembly.' });
}

/** Reading at once keeps the work on this thread, even where jax-js could start others. */
function computeOnWasm(start: () => Arrays): Results {
  try {
    return mapValues(start(), (array) => array.dataSync() as Float32Array);
  } catch (error) {
    // Every engine throws a RangeError for a memory that cannot grow or a buffer that cannot be had.
    throw error instanceof RangeError ? new OutOfMemoryError('The memory ran out.', { cause: error }) : error;
  }
}

/** WebGPU throws nothing when work fails: unless it is asked, the results are just wrong. */
async function computeOnGpu(start: () => Arrays): Promise<Results> {
  const device = getWebGPUDevice();
  device.pushErrorScope('validation');
  device.pushErrorScope('out-of-memory');
  const read = async () =>
    Promise.all(Object.entries(start()).map(async ([name, array]) => [name, await array.data()] as const));
  const [outcome] = await Promise.allSettled([read()]);
  const [lack, fault] = await Promise.all([device.popErrorScope(), device.popErrorScope()]);
  if (lack) throw new OutOfMemoryError("The GPU's memory ran out.", { cause: lack });
  if (fault) throw new Error(`WebGPU failed: ${fault.message}`);
  if (outcome.status === 'rejected') throw outcome.reason;
  return Object.fromEntries(outcome.value) as Results;
}

/** Runs the work that `start` queues, and reads and frees its arrays. */
export async function compute(backend: Backend, start: () => Arrays): Promise<Results> {
  return backend === 'wasm' ? computeOnWasm(start) : computeOnGpu(start);
}
