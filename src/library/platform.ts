/**
 * What differs between Node and browsers. One build of the library serves both, so it imports none of Node's modules,
 * and asks `process` for them when it needs them.
 */
import { createHasher } from '../cli/hasher';
import type { Hasher } from '../engine/bundle/writing/write';

export const hasNodeModules = (): boolean => typeof globalThis.process?.getBuiltinModule === 'function';

export async function newHasher(): Promise<Hasher> {
  if (hasNodeModules()) return createHasher();
  const { createSHA256 } = await import('hash-wasm');
  const sha256 = await createSHA256();
  return { update: (chunk) => sha256.update(chunk), hex: () => sha256.digest('hex') };
}
