/** Starts the WebAssembly kernels of `assembly/`, where each is documented. */
import { InputError } from '../engine/settings/problem';

/** The compiled kernels in Base64, which the build supplies. */
declare const MODEL_BINARY: string;

/** Each of these has a backward kernel, whose name ends in `Backward`. */
type Operation =
  | 'attend'
  | 'convolve'
  | 'crossEntropy'
  | 'deltaRule'
  | 'gather'
  | 'gelu'
  | 'linear'
  | 'multiply'
  | 'rmsNorm'
  | 'rotate'
  | 'sigmoid'
  | 'softmax'
  | 'swiGlu';
type KernelName =
  Operation | `${Operation}Backward` | 'add' | 'addScaled' | 'adamUpdate' | 'sumOfSquares' | 'staticEnd';

export type Kernels = Readonly<Record<KernelName, (...addressesAndSizes: number[]) => number>>;

export const cannotStart = (): InputError =>
  new InputError({
    cause: 'A trial needs WebAssembly with SIMD, which could not start here.',
    fix: 'Use a current Chrome, Firefox or Safari with WebAssembly allowed, or Node with no limit on virtual memory (ulimit -v).',
  });

let compiled: WebAssembly.Module | undefined;

/** The module is compiled once for each thread. */
export function kernelModule(): WebAssembly.Module {
  try {
    compiled ??= new WebAssembly.Module(Uint8Array.from(atob(MODEL_BINARY), (letter) => letter.charCodeAt(0)));
  } catch {
    // The engine has no WebAssembly or no SIMD, or a browser's policy forbids compiling.
    throw cannotStart();
  }
  return compiled;
}
