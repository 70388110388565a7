/** This thread's one instance of the WebAssembly loops, and its memory. */

/** In Base64, from the build. Source that runs unbuilt has none. */
declare const KERNEL_BINARY: string | undefined;

type Loop = (...values: number[]) => number;
type Loops = Record<'drawRows' | 'feistel' | 'joinTexts' | 'gramKeys' | 'readIds', Loop> & {
  readonly memory: WebAssembly.Memory;
};
type Numbers = Uint8Array | Int32Array | Float64Array;

const PAGE_BYTES = 65_536;
const CACHE_LINE = 64;

/** Where the next array starts. Loops may read and write a little past the end of each. */
export const after = (start: number, bytes: number): number =>
  CACHE_LINE * (Math.ceil((start + bytes) / CACHE_LINE) + 1);

export class Machine {
  bytes = new Uint8Array(0);
  integers = new Int32Array(0);
  /** The address from which memory is anyone's, for the length of one call. */
  free = 0;
  private held: Numbers | undefined;

  constructor(readonly loops: Loops) {}

  /** Makes room for so many bytes from an address on, and returns the address after them. */
  reserve(start: number, bytes: number): number {
    const end = after(start, bytes);
    if (end > this.bytes.length) {
      const { memory } = this.loops;
      memory.grow(Math.ceil((end - this.bytes.length) / PAGE_BYTES));
      [this.bytes, this.integers] = [new Uint8Array(memory.buffer), new Int32Array(memory.buffer)];
    }
    return end;
  }

  /** Copies numbers to an address, and returns the next address. */
  put(start: number, numbers: Numbers): number {
    const end = this.reserve(start, numbers.byteLength);
    if (numbers instanceof Int32Array) this.integers.set(numbers, start / 4);
    else this.bytes.set(new Uint8Array(numbers.buffer, numbers.byteOffset, numbers.byteLength), start);
    return end;
  }

  /** Puts arrays at the start of memory, with zeros after the first, unless they are still there. They must not change between calls. */
  hold(first: Numbers, second?: Numbers): void {
    if (this.held === first) return;
    const end = this.put(0, first);
    this.bytes.fill(0, first.byteLength, end);
    this.free = second ? this.put(end, second) : end;
    this.held = first;
  }

  integersAt(start: number, count: number): Int32Array {
    return this.integers.subarray(start / 4, start / 4 + count);
  }
}

function start(): Machine | undefined {
  if (typeof KERNEL_BINARY === 'undefined') return undefined;
  try {
    const binary = Uint8Array.from(atob(KERNEL_BINARY), (character) => character.charCodeAt(0));
    return new Machine(new WebAssembly.Instance(new WebAssembly.Module(binary)).exports as Loops);
  } catch {
    // Some browsers have no SIMD, and under `ulimit -v` Node cannot reserve the addresses of a memory.
    return undefined;
  }
}

let started: { readonly machine?: Machine } | undefined;

export function machineHere(): Machine | undefined {
  started ??= { machine: start() };
  return started.machine;
}
