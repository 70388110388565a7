/**
 * The same design must give the same data in every release. Presets may change, so the designs that released presets
 * stood for are kept as fixtures, with the hashes of their data.
 */
import { createHash } from 'node:crypto';
import { expect, it } from 'vitest';
import RELEASED from '../../e2e/fixtures/v1-presets.json';
import { planBundle } from '../engine/bundle/plans/plan-bundle';
import { openDesign } from '../engine/design/design';
import { vmRunner } from './code-runner';

/** Prose, scripts and lists of settings, which may grow. */
const NOT_DATA = /(README\.md|\.py|\.yaml|design\.json|args\.json)$/;
/** Files that bundles have had only since that release. */
const ADDED = /(scoring|counterfact|easyedit)\.json$|open_unlearning\/|validations[/_]disputed_/;
/** Of Behemoth's 3,000 shards, every five hundredth stands for the rest. */
const UNSAMPLED_SHARD = /full_text_(?!\d*[05]00\.)\d{2,}\.txt$/;

/** Released designs whose data was wrong, with the hash of the right data. docs/upgrading.md says what changed. */
const CORRECTED = {
  // Its same_edges_diff_rel held the correlated facts.
  Edit: 'a54e502467c0bcf19380de44c852d5a8afdb00fc4657234848e57980eec4775f',
};

it.each(RELEASED)('the data of "$name" is as released', async ({ name, sha256, design }) => {
  const hash = createHash('sha256');
  for (const { path, chunks } of planBundle(openDesign(design).design, vmRunner()).files) {
    if (NOT_DATA.test(path) || ADDED.test(path) || UNSAMPLED_SHARD.test(path)) continue;
    hash.update(`${path}\n`);
    for await (const chunk of chunks({})) hash.update(chunk);
  }
  expect(hash.digest('hex')).toBe(CORRECTED[name] ?? sha256);
});
