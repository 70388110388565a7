import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { COMMAND } from './testing/command';
import { newScratch } from './testing/scratch';

/** Each stands in for WebAssembly's `Instance`. The first says when the kernels have started, and the second fails as Node does. */
const WORKING =
  'class extends WebAssembly.Instance { constructor(...all) { super(...all); console.error("kernels"); } }';
const FAILING = 'class { constructor() { throw new RangeError("Out of memory: wasm memory"); } }';

function runWith(instance, scratch, line) {
  const script = `data:text/javascript,WebAssembly.Instance = ${instance}`;
  const words = ['--import', script, COMMAND, ...line.split(' '), '--workers', '1'];
  const run = spawnSync(process.execPath, words, { cwd: scratch.folder, encoding: 'utf8' });
  expect([run.status, run.stderr.includes('kernels')]).toEqual([0, instance === WORKING]);
  return run.stdout;
}

it.each([
  'facts -s 700 -r 3 -n 12 --shuffle',
  'facts -s 700 -r 3 -n 12 --shuffle -q 0.2 --formats text,jsonl',
  'facts -s 700 -r 3 -n 12 --num-nested-objects 5',
  'sequences --num-train 1001 --num-val 3 --formats jsonl,npy,text',
  'sequences --num-train 1001 --seq-length 33 --vocab-size 2000000 --disjoint-splits --noise-probability 0.1',
])('%s writes the same without the kernels', (line) => {
  const scratch = newScratch();
  const [quick, plain] = [WORKING, FAILING].map((instance, place) => {
    runWith(instance, scratch, `${line} --output-dir ${place}`);
    return readFileSync(scratch.path(`${place}/manifest.json`), 'utf8');
  });
  expect(plain).toBe(quick);
});

it.each(['jsonl', 'text'])('analyze reports the same of %s without the kernels', (format) => {
  const scratch = newScratch();
  scratch.run(
    `sequences --num-train 3000 --vocab-size 200 --length-variation 0.95 --formats ${format} --output-dir out`,
  );
  const [quick, plain] = [WORKING, FAILING].map((instance) => runWith(instance, scratch, 'analyze out --json'));
  expect(JSON.parse(quick).num_sequences).toBe(3000);
  expect(plain).toBe(quick);
});
