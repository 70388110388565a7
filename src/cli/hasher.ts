/** SHA-256 for the command, from Node's own implementation. */
import type { Hasher } from '../engine/bundle/writing/write';

export function createHasher(): Hasher {
  // The library shares this file, and an import of a module of Node's would keep it out of browsers.
  const hash = process.getBuiltinModule('node:crypto').createHash('sha256');
  return { update: (chunk) => hash.update(chunk), hex: () => hash.digest('hex') };
}
