/** SHA-256 for the page's workers, in WebAssembly. */
import { createSHA256 } from 'hash-wasm';
import type { Hasher } from '../engine/bundle/writing/write';

/**
 * Returns a function that makes hashers. They share one WebAssembly instance, so each must be finished before the
 * next is made.
 */
export async function hasherFactory(): Promise<() => Hasher> {
  const sha256 = await createSHA256();
  return () => {
    sha256.init();
    return { update: (chunk) => sha256.update(chunk), hex: () => sha256.digest('hex') };
  };
}
