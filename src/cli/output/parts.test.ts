import { once } from 'node:events';
import { appendFileSync, mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { expect, it, vi } from 'vitest';
import { readTree } from '../testing/command';
import { newScratch } from '../testing/scratch';

const FACTS = 'facts -s 50 -n 3 -d 7 --formats text,npy,litdata --edits [{}]';
const SEQUENCES =
  'sequences --seq-length 9 --num-train 50 --num-val 5 --shards 4 --length-variation 1 --stages [{}] --formats jsonl,pt,parquet';

it.each([
  [FACTS, 3],
  [SEQUENCES, 2],
  ['sequences --num-train 3 --num-val 0', 9],
])('parts written at once, some twice, merge into the bundle of a single run (%#)', async (design, count) => {
  const scratch = newScratch();
  scratch.run(`${design} --output-dir single`);
  const runs = Array.from({ length: count }, (_, part) =>
    once(scratch.start(`${design} --output-dir parts --part ${part}/${count}`), 'exit'),
  );
  expect((await Promise.all(runs)).map(([status]) => status)).toEqual(runs.map(() => 0));
  expect(scratch.run(`${design} --output-dir parts --part 1/${count}`).status).toBe(0);
  expect(scratch.run('verify parts').status).toBe(1);
  for (const line of ['merge parts', `${design} --output-dir parts --part 0/${count}`, 'merge parts']) {
    expect(scratch.run(line)).toMatchObject({ status: 0, stderr: '' });
  }
  expect(readTree(scratch.path('parts'))).toEqual(readTree(scratch.path('single')));
});

it('merge names a part that is missing, of another design or damaged, and works once that is run again', () => {
  const scratch = newScratch();
  const run = (part, more = '') => scratch.run(`${FACTS} --output-dir out --part ${part}/3${more}`);
  const fails = (message) =>
    expect(scratch.run('merge out')).toMatchObject({ status: 1, stderr: expect.stringMatching(message) });
  run(0);
  run(2);
  fails(/Missing or unfinished: part 1 of 3/);
  run(1, ' -d 20');
  fails(/Part 1 is of another design/);
  for (const part of [0, 1, 2]) run(part);
  appendFileSync(scratch.path('out/design.json'), ' ');
  fails(/design.json has .* Run part 0 again/);
  run(0);
  expect(scratch.run('merge out').status).toBe(0);
  expect(scratch.run('verify out')).toMatchObject({ status: 0, stderr: '' });
  expect(run(0, ' --seed 1 --force')).toMatchObject({ status: 2, stderr: expect.stringContaining('another bundle') });
});

it('a killed part is not merged, and leaves nothing once it is run again', async () => {
  const scratch = newScratch();
  const killed = scratch.start('facts -s 10000 -n 500 --output-dir out --part 0/1');
  await vi.waitFor(() => expect(readdirSync(scratch.folder, { recursive: true }).join()).toContain('design.json'), {
    timeout: 30_000,
    interval: 10,
  });
  killed.kill('SIGKILL');
  await once(killed, 'exit');
  expect(scratch.run('merge out').status).not.toBe(0);
  for (const line of [`${FACTS} --output-dir out --part 0/1`, 'merge out', 'verify out'])
    expect(scratch.run(line)).toMatchObject({ status: 0, stderr: '' });
});

it("refuses a bad part number, and the user's own files", () => {
  const scratch = newScratch();
  expect(scratch.run(`${FACTS} --part 3/3`)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('from 0 to N - 1'),
  });
  mkdirSync(scratch.path('out'));
  writeFileSync(scratch.path('out/design.json'), 'mine');
  expect(scratch.run(`${FACTS} --output-dir out --part 0/2`).status).toBe(2);
  expect(readTree(scratch.folder)).toEqual({ 'out/design.json': 'mine' });
});
