import { readFileSync, writeFileSync } from 'node:fs';
import * as library from 'tokenloom';
import { expect, it } from 'vitest';
import { newScratch } from '../cli/testing/scratch';
import { newProject, runNode } from './testing/project';

it('exports what it promises', () => {
  expect(Object.keys(library).sort()).toEqual([
    'defineGenerator',
    'generateSequences',
    'loadDesign',
    'readFacts',
    'readRows',
    'readSentences',
    'runTrial',
    'streamBundle',
  ]);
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

/** A program that prints, after each step, which parts are among the scripts that Node has parsed. */
const WATCHED_PROGRAM = `
import { readFileSync } from 'node:fs';
import { Session } from 'node:inspector';
import { loadDesign, readFacts, readRows, readSentences, runTrial, streamBundle } from 'tokenloom';

const MARKS = { bundle: 'manifest.json', parquet: 'hyparquet', trainer: 'The run has not started' };
const scripts = [];
const session = new Session();
session.connect();
session.on('Debugger.scriptParsed', ({ params: { url } }) => {
  if (url.startsWith('file:') && url !== import.meta.url) scripts.push(readFileSync(new URL(url), 'utf8'));
});
session.post('Debugger.enable');
const report = () => console.log(Object.keys(MARKS).filter((part) => scripts.join().includes(MARKS[part])).join());

const design = await loadDesign({ subjects: 5, repeats: 2, formats: ['text', 'parquet'], trial: { steps: 1 } });
for await (const _ of readRows(design));
Array.of(...readFacts(design), ...readSentences(design));
report();
for await (const { path, chunks } of streamBundle(design)) if (path.endsWith('.txt')) for await (const _ of chunks);
report();
for await (const { path, chunks } of streamBundle(design)) if (path.endsWith('.parquet')) for await (const _ of chunks);
report();
await runTrial(design);
report();
`;

it('loads the code of bundles, Parquet and the trainer only when each is used', () => {
  const scratch = newProject();
  writeFileSync(scratch.path('program.mjs'), WATCHED_PROGRAM);
  const { stdout, stderr } = runNode(scratch.folder, 'program.mjs');
  expect(stderr).toBe('');
  expect(stdout.split('\n')).toEqual(['', 'bundle', 'bundle,parquet', 'bundle,parquet,trainer', '']);
});
