/**
 * Counter-based random numbers: a keyed hash of a seed, a stream's name and a counter. Changing any of this arithmetic
 * changes users' data.
 */

/** The 64-bit key of one independent sequence of random numbers. */
export interface Stream {
  readonly low: number;
  readonly high: number;
}

const TWO_TO_32 = 4_294_967_296;
const GOLDEN_RATIO = 0x9e3779b9 | 0;

/** The factor that scales a hash to [0, 1). */
export const UNIT = 1 / TWO_TO_32;

/** A bijection on 32-bit integers in which every input bit reaches every output bit. */
export function mix(input: number): number {
  let bits = Math.imul(input ^ (input >>> 16), 0x21f0aaad);
  bits = Math.imul(bits ^ (bits >>> 15), 0x735a2d97);
  return bits ^ (bits >>> 15);
}

/** The unsigned 32-bit value of a stream at a counter, which may be any whole number below 2^53. */
export function hash(stream: Stream, counter: number): number {
  const counterHigh = (counter * UNIT) | 0;
  return mix((mix(counter ^ stream.low) + stream.high + Math.imul(counterHigh, GOLDEN_RATIO)) | 0) >>> 0;
}

/** The value of a stream at a counter, as a number in [0, 1). */
export function uniform(stream: Stream, counter: number): number {
  return hash(stream, counter) * UNIT;
}

/** The value of a stream at a counter, as a whole number in [0, bound). */
export function below(stream: Stream, counter: number, bound: number): number {
  return Math.floor(uniform(stream, counter) * bound);
}

/** A stream that is independent of its parent and of the streams of other indexes. */
export function substream(parent: Stream, index: number): Stream {
  const lowKey = { low: parent.low ^ GOLDEN_RATIO, high: parent.high };
  const highKey = { low: parent.high, high: ~parent.low };
  return { low: hash(lowKey, index) | 0, high: hash(highKey, index) | 0 };
}

/** The stream that a seed gives to one named purpose. */
export function streamOf(seed: number, name: string): Stream {
  let stream = substream({ low: 0x746f6b65, high: 0x6e6c6f6f }, seed);
  for (let position = 0; position < name.length; position++) {
    stream = substream(stream, name.charCodeAt(position));
  }
  return stream;
}
