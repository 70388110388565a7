import { expect, it } from 'vitest';
import { readTree, writeTree } from './testing/command';
import { newScratch } from './testing/scratch';
import { readZip } from './testing/unzip';

it.each([
  ['facts -s 20 -r 2 -o 5', 'repeats'],
  ['sequences --seq-length 16 --num-val 5 --length-variation 0.5', 'num_train'],
])('each folder of a sweep is the bundle of its variant alone: %s', async (base, key) => {
  const scratch = newScratch();
  const sweep = `${base} --sweep {"seed":"1..2","${key}":[3,11]}`;
  expect(scratch.run(`${sweep} --output-dir all --workers 3`)).toMatchObject({ status: 0, stderr: '' });
  const variants = [
    [1, 3],
    [1, 11],
    [2, 3],
    [2, 11],
  ].map(([seed, value]) => ({ seed, value, folder: `seed-${seed}_${key}-${value}` }));
  for (const { seed, value, folder } of variants) {
    scratch.run(`${base} --seed ${seed} --${key.replace('_', '-')} ${value} --output-dir ${folder}`);
    expect(readTree(scratch.path('all', folder))).toEqual(readTree(scratch.path(folder)));
  }
  const files = readTree(scratch.path('all'));
  expect(files['index.csv']).toBe(
    `folder,seed,${key}\n${variants.map(({ folder, seed, value }) => `${folder},${seed},${value}\n`).join('')}`,
  );
  expect(scratch.run('verify all')).toMatchObject({ status: 0, stderr: '' });
  scratch.run('generate all/design.json --zip again.zip --workers 2');
  expect(await readZip(scratch.path('again.zip'))).toEqual(files);
  expect(scratch.run(`${sweep} --output-dir all --force`)).toMatchObject({ status: 0 });
});

it("leaves a user's file that stands where a variant's manifest would", () => {
  const scratch = newScratch();
  writeTree(scratch.path('all'), { 'seed-1/manifest.json': 'mine' });
  expect(scratch.run('facts -s 5 -n 1 --sweep {"seed":[1]} --output-dir all --force')).toMatchObject({ status: 2 });
  expect(readTree(scratch.path('all'))).toEqual({ 'seed-1/manifest.json': 'mine' });
});

it('names a variant when one graph is needed', () => {
  const scratch = newScratch();
  scratch.run('facts -s 20 -r 2 -o 5 -n 1 --sweep {"seed":[1,2]} --output-dir all');
  for (const line of ['edit -g all', 'facts -g all']) {
    expect(scratch.run(line)).toMatchObject({ status: 2, stderr: expect.stringContaining('such as seed-1') });
  }
});

it('refuses a sweep of too many files before it has used much memory', () => {
  const scratch = newScratch();
  const env = { NODE_OPTIONS: '--max-old-space-size=500' };
  expect(scratch.run('facts -s 10M -r 10 -n 100k --sweep {"seed":"1..100"}', { env })).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('more than 1,000,000 files'),
  });
  expect(readTree(scratch.folder)).toEqual({});
});
