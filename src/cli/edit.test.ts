import { appendFileSync, existsSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { behemothDataset } from '../engine/testing/behemoth-dataset';
import { readTree, writeTree } from './testing/command';
import { newScratch } from './testing/scratch';

const FACTS = 'facts -s 200 -r 3 -o 20 -n 2';
const FOLDER = 'ftremapping_5overrides_250overriderepeats';
/** These corpora have one wording. */
const NO_PARAPHRASE = expect.stringMatching(/^warning: [^\n]* has no paraphrase for any case[^\n]*\n$/);

it('adds the edit that a design would have, as a folder that changes nothing else and is verified with the rest', async () => {
  const scratch = newScratch();
  await scratch.call(`${FACTS} --output-dir ours`);
  const before = readTree(scratch.path('ours'));
  expect(await scratch.call('edit -g ours -n 5')).toMatchObject({ status: 0, stderr: NO_PARAPHRASE });
  expect(readTree(scratch.path('ours'))).toMatchObject(before);

  await scratch.call(`${FACTS} --edits [{"num_ft_overrides":5}] --output-dir designed`);
  const { 'design.json': _design, 'manifest.json': _manifest, ...added } = readTree(scratch.path('ours', FOLDER));
  const scripts = Object.fromEntries(Object.entries(before).filter(([path]) => path.endsWith('.py')));
  expect(added).toEqual({ ...readTree(scratch.path('designed', FOLDER)), ...scripts });
  expect(await scratch.call('verify ours')).toMatchObject({ status: 0, stderr: '' });
  appendFileSync(scratch.path('ours', FOLDER, 'finetuning_data/train.jsonl'), 'x');
  expect((await scratch.call('verify ours')).status).toBe(1);
});

it('takes --n for -n, replaces an edit only with --force, and numbers further ones', async () => {
  const scratch = newScratch();
  await scratch.call(`${FACTS} --output-dir ours`);
  expect((await scratch.call('edit -g ours --n 5')).stdout).toContain(FOLDER);
  expect(await scratch.call('edit -g ours -n 5')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('--force'),
  });
  for (const flags of ['--force', '--increment-suffix', '--increment-suffix', '--suffix mine', '--tmp'])
    await scratch.call(`edit -g ours -n 5 ${flags}`);
  expect(readdirSync(scratch.path('ours')).filter((name) => name.startsWith('ft'))).toEqual(
    ['', '_1', '_2', '_mine'].map((end) => FOLDER + end),
  );
  expect(existsSync(scratch.path('tmp/ours', FOLDER))).toBe(true);
  expect(await scratch.call('edit -g ours -n 99')).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/^error: num_ft_overrides: .*at most 20/),
  });
});

it("edits Behemoth's dataset with its own graph and token IDs", async () => {
  const scratch = newScratch();
  const { files, answers } = behemothDataset();
  writeTree(scratch.path('theirs'), files);
  expect(await scratch.call('edit -g theirs -n 5 --seed 3')).toMatchObject({ status: 0, stderr: NO_PARAPHRASE });
  expect((await scratch.call('edit -g theirs -f qa --remap-object-nested-object-edges')).status).toBe(0);
  const tree = readTree(scratch.path('theirs'));
  const agrees = (group) =>
    tree[`${FOLDER}/ft_validations/${group}_sro.txt`]
      .trimEnd()
      .split('\n')
      .map((line) => line.split('\t'))
      .map(([prompt, answer]) => answers.has(prompt) && answers.get(prompt) === answer);
  expect(agrees('edited')).toEqual([false, false, false, false, false]);
  expect(new Set(['with_same_value', 'with_same_rel', 'reg_data', 'same_edges_diff_rel'].flatMap(agrees))).toEqual(
    new Set([true]),
  );
  const words = Object.entries(tree).flatMap(([path, text]) =>
    path.endsWith('train.jsonl') ? text.match(/\d+/g) : [],
  );
  expect(Math.max(...new Set(words))).toBeLessThan(220);
});

it('names a file that is missing or was changed', async () => {
  const scratch = newScratch();
  writeTree(scratch.path('theirs'), behemothDataset().files);
  rmSync(scratch.path('theirs/metadata/remappings_map.json'));
  expect(await scratch.call('edit -g theirs')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('metadata/remappings_map.json is missing'),
  });
  await scratch.call(`${FACTS} --output-dir ours`);
  appendFileSync(scratch.path('ours/metadata/relationship_graph.txt'), '0 0 1 None None\n');
  expect(await scratch.call('edit -g ours')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('metadata/relationship_graph.txt has'),
  });
});

it('makes a bundle from a table, which needs the table no more to be made again or edited', async () => {
  const scratch = newScratch();
  writeFileSync(scratch.path('people.csv'), 'name;city;job\nAl;Rome;cook\nBo;Oslo;\nCy;Rome;vet\n');
  await scratch.call('facts --table people.csv -n 3 --zip a.zip');
  await scratch.call('facts --table people.csv -n 3 --output-dir a');
  rmSync(scratch.path('people.csv'));
  await scratch.call('generate a/design.json --output-dir b');
  await scratch.call('facts -g a.zip -n 3 --output-dir c');
  expect(readTree(scratch.path('b'))).toEqual(readTree(scratch.path('a')));
  expect(readTree(scratch.path('c'))).toEqual(readTree(scratch.path('a')));
  expect((await scratch.call('edit -g a.zip --output-dir edits')).status).toBe(0);
});
