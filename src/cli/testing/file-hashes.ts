/** Hashes the files of a design, to compare with those that a fixture pins. */
import { createHash } from 'node:crypto';
import { planBundle } from '../../engine/bundle/plans/plan-bundle';
import { openDesign } from '../../engine/design/design';
import { vmRunner } from '../code-runner';

/** The start of the SHA-256 of each of the design's files whose path is a key of `pinned`. */
export async function fileHashesOf(design, pinned) {
  const hashes = {};
  for (const { path, chunks } of planBundle(openDesign(design).design, vmRunner()).files) {
    if (!(path in pinned)) continue;
    const hash = createHash('sha256');
    for await (const chunk of chunks({})) hash.update(chunk);
    hashes[path] = hash.digest('hex').slice(0, 16);
  }
  return hashes;
}
