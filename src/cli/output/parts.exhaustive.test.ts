import { once } from 'node:events';
import { appendFileSync, readdirSync } from 'node:fs';
import { expect, it, vi } from 'vitest';
import { newScratch } from '../testing/scratch';

const FACTS = 'facts -s 50 -n 3 -d 7 --formats text,npy,litdata --edits [{}]';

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
  const onlyWarnings = expect.stringMatching(/^(warning: .* (only one answer|counterfact\.json has no).*\n)*$/);
  for (const line of [`${FACTS} --output-dir out --part 0/1`, 'merge out', 'verify out'])
    expect(scratch.run(line)).toMatchObject({ status: 0, stderr: onlyWarnings });
});
