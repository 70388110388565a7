/** The presets of the release b1d7b70 still give each of their data files, with the same bytes. */
import { createHash } from 'node:crypto';
import { expect, it } from 'vitest';
import RELEASED from '../../e2e/fixtures/b1d7b70/presets.json';
import { planBundle } from '../engine/bundle/plans/plan-bundle';
import { openDesign } from '../engine/design/design';
import { vmRunner } from './code-runner';

it.each(RELEASED)('the data of "$name" is as released', async ({ design, files }) => {
  const hashes = {};
  for (const { path, chunks } of planBundle(openDesign(design).design, vmRunner()).files) {
    if (!(path in files)) continue;
    const hash = createHash('sha256');
    for await (const chunk of chunks({})) hash.update(chunk);
    hashes[path] = hash.digest('hex').slice(0, 16);
  }
  expect(hashes).toEqual(files);
});
