/**
 * The same design must give the same data in every release. A hash here may change only because a result was wrong, or
 * because the preset's own settings changed. A new preset needs a new line.
 */
import { createHash } from 'node:crypto';
import { expect, it } from 'vitest';
import { planBundle } from '../engine/bundle/plan-bundle';
import { openDesign } from '../engine/design/design';
import { PRESETS } from '../engine/design/presets';
import { vmRunner } from './code-runner';
import PINS from './testing/preset-hashes.json';

/** Prose, scripts and lists of settings, which may grow. */
const NOT_DATA = /(README\.md|\.py|\.yaml|design\.json|args\.json)$/;
/** Of Behemoth's 3,000 shards, every five hundredth stands for the rest. */
const UNSAMPLED_SHARD = /full_text_(?!\d*[05]00\.)\d{2,}\.txt$/;

it.each(PRESETS)('the data of "$name" is as pinned', async ({ name, settings }) => {
  const hash = createHash('sha256');
  for (const { path, chunks } of planBundle(openDesign(settings).design, vmRunner()).files) {
    if (NOT_DATA.test(path) || UNSAMPLED_SHARD.test(path)) continue;
    hash.update(`${path}\n`);
    for await (const chunk of chunks({})) hash.update(chunk);
  }
  expect(hash.digest('hex')).toBe(PINS[name]);
});
