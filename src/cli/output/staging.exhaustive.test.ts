/** Runs on one disk that cannot see each other's processes, and other ways in which a disk changes during a run. */
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readdirSync, rmSync, utimesSync } from 'node:fs';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { COMMAND, readTree } from '../testing/command';
import { newScratch } from '../testing/scratch';

const SMALL = 'facts -s 30 -r 3 -o 5 -n 4';
const LONG = 'facts -s 10000 -n 500 --workers 1';
const BRIEF = 'facts -s 1000 -n 200 --workers 1';

/** Node's arguments for the command, with a change to one of Node's own modules. */
const patched = (module, change, line) => [
  `--import=data:text/javascript,${encodeURIComponent(
    `import ${module} from 'node:${module}'; import { syncBuiltinESMExports } from 'node:module'; ${change}; syncBuiltinESMExports();`,
  )}`,
  COMMAND,
  ...line.split(' '),
];

/** Starts a run on a host of another name, and waits until it has written something. */
async function startElsewhere(scratch, line) {
  const run = spawn(process.execPath, patched('os', 'os.hostname = () => "elsewhere"', line), { cwd: scratch.folder });
  onTestFinished(() => void run.kill('SIGKILL'));
  const ended = Promise.all([once(run, 'exit'), text(run.stderr)]).then(([[status], stderr]) => ({ status, stderr }));
  const staging = await vi.waitUntil(
    () =>
      readdirSync(scratch.folder, { recursive: true })
        .join('\n')
        .match(/^(.*partial-.*)\/(zip|new\/design.json)$/m)?.[1],
    { timeout: 30_000, interval: 2 },
  );
  return { run, ended, staging: scratch.path(staging) };
}

describe.each([
  ['a folder', '--output-dir out --force', 'out'],
  ['a zip', '--zip out.zip --force', 'out.zip'],
])('writing %s', (_, target, name) => {
  it('leaves a live run on another host alone', async () => {
    const scratch = newScratch();
    const { run, staging } = await startElsewhere(scratch, `${LONG} ${target}`);
    expect(scratch.run(`${SMALL} ${target}`)).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('A run on another host or in another container is writing'),
    });
    expect([existsSync(staging), run.exitCode]).toEqual([true, null]);
  });

  it('takes over from a silent one, which replaces nothing if it wakes', async () => {
    const scratch = newScratch();
    const { run, ended, staging } = await startElsewhere(scratch, `${BRIEF} ${target}`);
    run.kill('SIGSTOP');
    const almostAMinuteAgo = new Date(Date.now() - 59_000);
    utimesSync(join(staging, 'pulse'), almostAMinuteAgo, almostAMinuteAgo);
    expect(scratch.run(`${SMALL} ${target}`).status).toBe(0);
    const after = readTree(scratch.folder);
    run.kill('SIGCONT');
    expect(await ended).toMatchObject({ status: 1, stderr: expect.stringContaining('Nothing was replaced') });
    expect(readTree(scratch.folder)).toEqual(after);
    expect(scratch.run(`verify ${name}`)).toMatchObject({ status: 0, stderr: '' });
  });
});

it('keeps the old bundle if a file of the new one is lost', async () => {
  const scratch = newScratch();
  scratch.run(`${SMALL} --output-dir out`);
  const before = readTree(scratch.folder);
  const { ended, staging } = await startElsewhere(scratch, `${BRIEF} --output-dir out --force`);
  rmSync(join(staging, 'new/design.json'));
  expect(await ended).toMatchObject({ status: 1, stderr: expect.stringContaining('The new design.json was removed') });
  expect(readTree(scratch.folder)).toEqual(before);
});

it('puts the old bundle back if a move fails', () => {
  const scratch = newScratch();
  scratch.run(`${SMALL} -q 0.5 --output-dir out`);
  const before = readTree(scratch.folder);
  const failLastMove = `const rename = fs.renameSync;
    fs.renameSync = (from, to) => rename(from.endsWith('new/manifest.json') ? from + '.gone' : from, to)`;
  const line = `${SMALL} -d 5 --seed 1 --output-dir out --force`;
  expect(spawnSync(process.execPath, patched('fs', failLastMove, line), { cwd: scratch.folder }).status).toBe(1);
  expect(readTree(scratch.folder)).toEqual(before);
});
