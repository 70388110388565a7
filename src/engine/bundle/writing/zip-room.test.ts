import { createHash } from 'node:crypto';
import { expect } from 'vitest';
import { openDesign } from '../../design/design';
import { slowIt } from '../../testing/effort';
import { sizeOfGroups } from '../plans/plan';
import { planBundle } from '../plans/plan-bundle';
import { fileBuilderOf } from './file-builder';
import { writeZip } from './zip';
import { sizeIfTooLarge } from './zip-room';

function createHasher() {
  const hash = createHash('sha256');
  return { update: (chunk) => hash.update(chunk), hex: () => hash.digest('hex') };
}

slowIt.each([
  { subjects: 500, repeats: 20 },
  { subjects: 500, repeats: 10, shuffle: true, formats: ['text', 'npy'] },
  { generator: 'random', num_train: 1000, formats: ['bin', 'jsonl'] },
])('a compressed zip is allowed the room that it really takes, and refused a tenth of it: %j', async (settings) => {
  const plan = planBundle(openDesign(settings).design);
  const { bytes } = await sizeOfGroups(plan.groups, 'estimate');
  let real = 0;
  const append = ({ length }) => {
    real += length;
  };
  await writeZip(plan, {
    compress: true,
    pool: { own: fileBuilderOf(plan), helpers: [], async pause() {} },
    createHasher,
    onBytes() {},
    output: { append, overwrite() {} },
  });
  expect(await sizeIfTooLarge(plan, { bytes, compress: true, room: real })).toBeUndefined();
  expect(await sizeIfTooLarge(plan, { bytes, compress: true, room: real / 10 })).toBeLessThan(1.5 * real);
  expect(await sizeIfTooLarge(plan, { bytes, compress: false, room: real })).toBe(bytes);
});
