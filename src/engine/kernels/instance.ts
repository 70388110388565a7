/** This thread's one instance of the WebAssembly loops, and its memory. */

/** The compiled loops in Base64, which the build supplies. It is undefined when the source runs without a build. */
declare const KERNEL_BINARY: string | undefined;

type Loop = (...values: number[]) => number;
type Loops = Record<'drawRows' | 'feistel' | 'joinTexts' | 'printSentences' | 'gramKeys' | 'readIds', Loop>;
type Numbers = Uint8Array | Uint16Array | Int32Array | Float64Array;

const CACHE_LINE = 64;
/**
 * The lower half of memory holds a table from call to call, and the upper half is each call's own. Pages cost nothing
 * until they are touched. It never grows: that detaches its buffer, after which V8 is slower with every typed array.
 */
const HALF_BYTES = 32 * 1024 * 1024;
export const SCRATCH = HALF_BYTES;
const PAGE_BYTES = 65_536;
/** The room that is kept free for the gaps between arrays. */
const SPARE_BYTES = 1024;

/** Where the next array starts. Loops may read and write a little past the end of each. */
export const nextAddress = (start: number, bytes: number): number =>
  CACHE_LINE * (Math.ceil((start + bytes) / CACHE_LINE) + 1);

export class KernelInstance {
  readonly bytes: Uint8Array;
  readonly integers: Int32Array;
  private readonly floats: Float64Array;
  private resident: readonly Numbers[] = [];

  constructor(
    readonly loops: Loops,
    memory: ArrayBuffer,
  ) {
    this.bytes = new Uint8Array(memory);
    this.integers = new Int32Array(memory);
    this.floats = new Float64Array(memory);
  }

  /** Copies numbers to an address, and returns the next address. */
  put(start: number, numbers: Numbers): number {
    if (numbers instanceof Int32Array) this.integers.set(numbers, start / 4);
    else this.bytes.set(new Uint8Array(numbers.buffer, numbers.byteOffset, numbers.byteLength), start);
    return nextAddress(start, numbers.byteLength);
  }

  /**
   * Copies arrays one after another from address 0 on, with zeros between them. Those at the start that are still there
   * from an earlier call are not copied again, so they must not change between calls.
   */
  keepResident(...arrays: readonly Numbers[]): void {
    let [start, isThere] = [0, true];
    for (const [place, numbers] of arrays.entries()) {
      const end = nextAddress(start, numbers.byteLength);
      isThere &&= this.resident[place] === numbers;
      if (!isThere) this.bytes.fill(0, start + numbers.byteLength, this.put(start, numbers));
      start = end;
    }
    this.resident = arrays;
  }

  integersAt(start: number, count: number): Int32Array {
    return this.integers.subarray(start / 4, start / 4 + count);
  }

  floatsAt(start: number, count: number): Float64Array {
    return this.floats.subarray(start / 8, start / 8 + count);
  }
}

function start(): KernelInstance | undefined {
  if (typeof KERNEL_BINARY === 'undefined') return undefined;
  try {
    const binary = Uint8Array.from(atob(KERNEL_BINARY), (character) => character.charCodeAt(0));
    const memory = new WebAssembly.Memory({ initial: (2 * HALF_BYTES) / PAGE_BYTES });
    const { exports } = new WebAssembly.Instance(new WebAssembly.Module(binary), { env: { memory } });
    return new KernelInstance(exports as Loops, memory.buffer);
  } catch {
    // Some browsers have no SIMD, and under `ulimit -v` Node cannot reserve the addresses of a memory.
    return undefined;
  }
}

let started: { readonly instance?: KernelInstance } | undefined;

/** The instance, or undefined if a call needs more room than there is or WebAssembly cannot start. */
export function instanceFor(scratchBytes: number, residentBytes = 0): KernelInstance | undefined {
  if (Math.max(scratchBytes, residentBytes) > HALF_BYTES - SPARE_BYTES) return undefined;
  started ??= { instance: start() };
  return started.instance;
}
