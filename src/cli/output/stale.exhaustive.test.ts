import { cpSync, readdirSync, renameSync, rmSync } from 'node:fs';
import { expect, it } from 'vitest';
import { readTree, writeTree } from '../testing/command';
import { newScratch } from '../testing/scratch';

const FACTS = 'facts -s 30 -r 3 -o 5 -n 4';
const EDIT = 'ftremapping_2overrides_250overriderepeats';

function expectRefusal(scratch, line, named, unnamed = []) {
  const before = readTree(scratch.folder);
  const { status, stderr } = scratch.run(line);
  expect(status, stderr).toBe(2);
  for (const path of named) expect(stderr).toContain(`${path}/`);
  for (const path of unnamed) expect(stderr).not.toContain(`${path}/`);
  expect(readTree(scratch.folder)).toEqual(before);
}

it.each([
  ['more subjects', `${FACTS} -s 31`],
  ['another grammar on the same graph', `${FACTS} -c simplerepeats`],
  ['sequences', 'sequences --num-train 3 --num-val 0'],
  ['a sweep', `${FACTS} --sweep {"seed":[42]}`],
])('%s may not replace the dataset of an edit and a cache', (_, line) => {
  const scratch = newScratch();
  scratch.run(`${FACTS} --output-dir out`);
  scratch.run('edit -g out -n 2');
  writeTree(scratch.path('out'), { 'data/train/index.json': '{}' });
  expectRefusal(scratch, `${line} --output-dir out --force`, [`out/${EDIT}`, 'out/data/train']);
  for (const path of [EDIT, 'data/train']) rmSync(scratch.path('out', path), { recursive: true });
  expect(scratch.run(`${line} --output-dir out --force`).status).toBe(0);
});

it('in a sweep, only what belongs to a changed or dropped variant is named, and verify checks every edit', () => {
  const scratch = newScratch();
  const sweep = (seeds, more = '') => `${FACTS} --sweep {"seed":[${seeds}]} --output-dir all --force${more}`;
  const madeFrom = (variant) => [`all/${variant}/${EDIT}`, `all/${variant}/data/train`];
  scratch.run(sweep('1,2'));
  for (const variant of ['seed-1', 'seed-2']) {
    scratch.run(`edit -g all/${variant} -n 2`);
    writeTree(scratch.path('all', variant), { 'data/train/index.json': '{}' });
  }
  expectRefusal(scratch, sweep('1,3'), madeFrom('seed-2'), madeFrom('seed-1'));
  expectRefusal(scratch, sweep('1,2', ' -s 31'), ['seed-1', 'seed-2'].flatMap(madeFrom));
  expectRefusal(scratch, `${FACTS} --seed 1 --output-dir all --force`, ['seed-1', 'seed-2'].flatMap(madeFrom));
  expect(scratch.run(sweep('1,2,3')).status).toBe(0);
  expect(scratch.run('verify all')).toMatchObject({ status: 0, stderr: expect.not.stringContaining(EDIT) });

  renameSync(scratch.path('all/seed-2', EDIT), scratch.path('all/seed-3', EDIT));
  expect(scratch.run('verify all')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining(`seed-3/${EDIT}/ is an edit of another graph`),
  });
});

it("an edit that has no design, as Behemoth's, stays only beside its graph", () => {
  const scratch = newScratch();
  scratch.run(`${FACTS} --output-dir out`);
  writeTree(scratch.path('out'), { 'ftqa_theirs/finetuning_data/train.jsonl': '{}' });
  expectRefusal(scratch, `${FACTS} --seed 1 --output-dir out --force`, ['out/ftqa_theirs']);
  expect(scratch.run(`${FACTS} -n 5 --output-dir out --force`).status).toBe(0);
});

it('a retain corpus holds its edit to the corpus, and has a cache of its own', () => {
  const scratch = newScratch();
  const edit = 'edit -g out --forget-subjects-frac 0.2 --write-retain-corpus --force';
  scratch.run(`${FACTS} --output-dir out`);
  const folder = scratch.run(edit).stdout.trimEnd().split('\n').at(-1);
  expectRefusal(scratch, `${FACTS} -n 5 --output-dir out --force`, [folder]);
  writeTree(scratch.path(folder), { 'retain_data/train/index.json': '{}' });
  expectRefusal(scratch, `${edit} --seed 5`, [`${folder}/retain_data/train`]);
  expect(scratch.run(edit).status).toBe(0);
});

it("the design's own edits are replaced with it", () => {
  const scratch = newScratch();
  scratch.run(`${FACTS} --edits [{"num_ft_overrides":2}] --output-dir out`);
  expect(scratch.run(`${FACTS} --edits [{"num_ft_overrides":3}] --seed 1 --output-dir out --force`).status).toBe(0);
  expect(readdirSync(scratch.path('out'))).not.toContain(EDIT);
});

it.each(['', ' --part 0/2'])('what outlived a deleted bundle is named too%s', (flag) => {
  const scratch = newScratch();
  scratch.run(`${FACTS} --output-dir old`);
  scratch.run('edit -g old -n 2');
  cpSync(scratch.path('old', EDIT), scratch.path('out', EDIT), { recursive: true });
  writeTree(scratch.path('out'), { 'data/train/index.json': '{}' });
  expectRefusal(scratch, `${FACTS} --seed 1 --output-dir out${flag}`, [`out/${EDIT}`, 'out/data/train']);
});

it('a change in a shard too large to foresee is found before anything is replaced', () => {
  const scratch = newScratch();
  const large = 'facts -s 1000 -n 150 -d 1 --output-dir out';
  scratch.run(large);
  writeTree(scratch.path('out'), { 'data/train/index.json': '{}' });
  expect(scratch.run(`${large} --seed 1 --force`)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('out/data/train/'),
  });
  expect(scratch.run('verify out').status).toBe(0);
  expect(scratch.run(`${large} --force`).status).toBe(0);
});
