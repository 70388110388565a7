/** SHA-256 for the command, from Node's own implementation. */
import { createHash } from 'node:crypto';
import type { Hasher } from '../engine/bundle/writing/write';

export function createHasher(): Hasher {
  const hash = createHash('sha256');
  return { update: (chunk) => hash.update(chunk), hex: () => hash.digest('hex') };
}
