import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { slowIt } from '../engine/testing/effort';
import { newScratch } from './testing/scratch';

const textOf = (scratch, ...path) => readFileSync(scratch.path(...path), 'utf8');

slowIt(
  'adds an edit to an English bundle, verifies it, and keeps its names and token IDs for another corpus',
  async () => {
    const scratch = newScratch();
    await scratch.call('facts --language english -s 20 -r 2 -o 5 -n 2 --pronouns --output-dir old');
    expect(await scratch.call('edit -g old --teach-questions-frac 0.5')).toMatchObject({ status: 0, stderr: '' });
    expect(textOf(scratch, 'old', 'ftqa_teach_questions0.5/ft_questions/untaught_default.txt')).toMatch(
      / born\?\t \w+/,
    );
    expect(await scratch.call('verify old')).toMatchObject({ status: 0, stderr: '' });

    expect(await scratch.call('facts -g old -n 3 --shuffle --seed 7 --output-dir new')).toMatchObject({ status: 0 });
    for (const path of ['metadata/table.csv', 'metadata/tokenizer.json'])
      expect(textOf(scratch, 'new', path)).toBe(textOf(scratch, 'old', path));
  },
);

slowIt("keeps the language of a table's bundle, and invents no names where the table's are lost", async () => {
  const scratch = newScratch();
  writeFileSync(scratch.path('pets.csv'), 'name,pet\nAda,cat\nBo,dog\nCy,cat\n');
  await scratch.call('facts --language english --table pets.csv -n 12 --output-dir old');
  await scratch.call('facts -g old -n 24 --output-dir new');
  expect(textOf(scratch, 'new', 'data/full_text_0.txt')).toContain('The pet of Bo is dog.');

  rmSync(scratch.path('old', 'manifest.json'));
  expect((await scratch.call('edit -g old')).stderr).toMatch(/tokenizer\.json has other words/);
});

it('analyzes English text as the same rows as its JSONL, and says why one shard is not enough', async () => {
  const scratch = newScratch();
  writeFileSync(scratch.path('pets.csv'), 'name,pet\nZoë,猫\nBo,"dog, big"\nCy,猫\n');
  await scratch.call('facts --language english --table pets.csv -n 5 --formats text,jsonl --output-dir pets');
  const analysisOf = async (format) =>
    JSON.parse((await scratch.call(`analyze pets --json --format ${format}`)).stdout);
  const [ofText, ofRows] = [await analysisOf('text'), await analysisOf('jsonl')];
  expect(ofText).toEqual(ofRows);
  expect(JSON.stringify(ofText)).toContain('"num_sequences":15');
  expect((await scratch.call('analyze pets/data/full_text_0.txt')).stderr).toMatch(/Give the whole bundle's folder/);
});
