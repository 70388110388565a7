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

const instances = new WeakMap<WebAssembly.Module, WebAssembly.Instance>();
/** jax-js's one memory, once a kernel has run. */
let memory: WebAssembly.Memory | undefined;

/**
 * jax-js makes a new instance for every call of a kernel, though a kernel has no state and always the same memory.
 * Reuse saves much of a small step. `work` is synchronous, so no other code meets the changed constructor.
 */
function reusingInstances<Result>(work: () => Result): Result {
  const { Instance } = WebAssembly;
  WebAssembly.Instance = new Proxy(Instance, {
    construct(_, [module, imports]) {
      memory = imports.env.memory;
      const instance = instances.get(module) ?? new Instance(module, imports);
      instances.set(module, instance);
      return instance;
    },
  });
  try {
    return work();
  } finally {
    WebAssembly.Instance = Instance;
  }
}

const PAGE_BYTES = 65_536;

/**
 * jax-js never frees the arrays of a step that runs out of memory halfway, which leaves none for later work. So this
 * asks first whether the memory could grow by some bytes, by making one of that size and not touching it.
 */
export function checkRoomOnWasm(bytes: number): void {
  const pages = Math.ceil(((memory?.buffer.byteLength ?? 0) + bytes) / PAGE_BYTES);
  try {
    new WebAssembly.Memory({ initial: pages });
  } catch (cause) {
    throw new OutOfMemoryError('There is not enough free memory for a step.', { cause });
  }
}

/** Reading at once keeps the work on this thread, even where jax-js could start others. */
function computeOnWasm(start: () => Arrays): Results {
  try {
    return reusingInstances(() => mapValues(start(), (array) => array.dataSync() as Float32Array));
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
