/** The checksums of a zip's entries, including that of a file whose pieces were summed on different threads. */
import { createCRC32 } from 'hash-wasm';

/** The length and the CRC-32 of some bytes, before any compression. */
export interface Checksum {
  readonly bytes: number;
  readonly crc32: number;
}

const POLYNOMIAL = 0xedb88320;
/** Polynomials have their lowest power in the highest bit. */
const X_TO_THE_8 = 0x0080_0000;

/** Gives the CRC-32 of some bytes. */
export async function crcFunction(): Promise<(bytes: Uint8Array) => number> {
  const hasher = await createCRC32();
  return (bytes) => Number.parseInt(hasher.init().update(bytes).digest('hex'), 16);
}

function product(first: number, second: number): number {
  let sum = 0;
  for (let bits = first, term = second; bits !== 0; bits <<= 1) {
    if (bits >>> 31) sum ^= term;
    term = (term >>> 1) ^ (term & 1 ? POLYNOMIAL : 0);
  }
  return sum;
}

/** The checksum of two stretches end to end. Each byte of the second multiplies the first's checksum by x^8. */
export function joinChecksums(first: Checksum, second: Checksum): Checksum {
  let shifted = first.crc32;
  for (let left = second.bytes, power = X_TO_THE_8; left > 0; left = Math.floor(left / 2)) {
    if (left % 2 === 1) shifted = product(power, shifted);
    power = product(power, power);
  }
  return { bytes: first.bytes + second.bytes, crc32: (shifted ^ second.crc32) >>> 0 };
}
