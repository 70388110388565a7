import { cpSync, rmSync } from 'node:fs';
import { expect, it } from 'vitest';
import { readTree, writeTree } from '../testing/command';
import { newScratch } from '../testing/scratch';

const FACTS = 'facts -s 30 -r 3 -o 5 -n 4';
const EDIT = 'ftremapping_2overrides_250overriderepeats';
const CACHES = { 'data/train/index.json': '{}', 'val_data/val/index.json': '{}' };

it('--force with another seed names the added edit and the token caches, and the same data may replace itself', async () => {
  const scratch = newScratch();
  await scratch.call(`${FACTS} --output-dir out`);
  await scratch.call('edit -g out -n 2');
  writeTree(scratch.path('out'), CACHES);
  const before = readTree(scratch.folder);
  const { status, stderr } = await scratch.call(`${FACTS} --seed 1 --output-dir out --force`);
  expect(status).toBe(2);
  for (const name of [EDIT, 'data/train', 'val_data/val']) expect(stderr).toContain(`out/${name}/`);
  expect(readTree(scratch.folder)).toEqual(before);

  expect(await scratch.call(`${FACTS} --formats text,npy --output-dir out --force`)).toMatchObject({
    status: 0,
    stderr: '',
  });
  const longer = await scratch.call(`${FACTS} -n 9 --output-dir out --force`);
  expect(longer.stderr).toContain('out/data/train/');
  expect(longer.stderr).not.toContain(EDIT);
});

it('verify fails on an edit of another graph, and not on one of the same graph under another seed', async () => {
  const scratch = newScratch();
  await scratch.call(`${FACTS} --output-dir old`);
  await scratch.call('edit -g old -n 2');
  await scratch.call(`${FACTS} --seed 1 --output-dir other`);
  await scratch.call('facts -g old -n 2 --seed 1 --output-dir same');
  for (const name of ['other', 'same'])
    cpSync(scratch.path('old', EDIT), scratch.path(name, EDIT), { recursive: true });
  expect(await scratch.call('verify other')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining(`${EDIT}/ is an edit of another graph`),
  });
  rmSync(scratch.path('old'), { recursive: true });
  expect(await scratch.call('verify same')).toMatchObject({ status: 0, stderr: '' });
});
