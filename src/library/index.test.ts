import { readFileSync, writeFileSync } from 'node:fs';
import * as library from 'tokenloom';
import { expect, it } from 'vitest';
import { newScratch } from '../cli/testing/scratch';

it('exports what it promises', () => {
  expect(Object.keys(library).sort()).toEqual(['defineGenerator', 'generateSequences']);
});

it('turns a function into a design whose rows are those of its bundle', async () => {
  const design = library.defineGenerator(({ index, random, split }) => [index, split.length, random.between(7, 9)], {
    num_train: 9,
    num_val: 2,
  });
  const rows = [];
  for await (const row of library.generateSequences(design, 'val')) rows.push(`{"input_ids": [${row}]}\n`);
  expect(rows).toEqual([expect.stringMatching(/\[0,3,[789]\]/), expect.stringMatching(/\[1,3,[789]\]/)]);

  const scratch = newScratch();
  writeFileSync(scratch.path('design.json'), JSON.stringify(design));
  scratch.run('generate design.json --allow-code --output-dir out');
  expect(readFileSync(scratch.path('out/val.jsonl'), 'utf8')).toBe(rows.join(''));
});

it('opens a design as the command does', async () => {
  const library = await import('../../dist/cli/library.js');
  const firstRow = (design) => library.generateSequences(design)[Symbol.asyncIterator]().next();
  expect((await firstRow({ $schema: 'design.schema.json', seq_length: 3 })).value.length).toBe(3);
  await expect(firstRow({ version: 99 })).rejects.toThrow(/later Tokenloom/);
  await expect(firstRow({ kind: 'facts' })).rejects.toThrow(/design of facts/);
});

it('names the splits when another is asked for, and gives no rows of a plain one that has none', async () => {
  const first = (split) => library.generateSequences({ num_train: 2, num_val: 1 }, split).next();
  await expect(first('test_typo')).rejects.toThrow('Use train, val.');
  expect((await first('test')).done).toBe(true);
});
