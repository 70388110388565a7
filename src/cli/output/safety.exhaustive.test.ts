import { spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdirSync, readdirSync, renameSync, writeFileSync } from 'node:fs';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { COMMAND, readTree } from '../testing/command';
import { newScratch } from '../testing/scratch';

const SMALL = 'facts -s 30 -r 3 -o 5 -n 4';
const LONG = 'facts -s 10000 -n 500';

describe.each([
  ['a folder', '--output-dir out', 'out'],
  ['a zip', '--zip out.zip', 'out.zip'],
])('writing %s', (_, target, name) => {
  async function startLongRun(scratch) {
    const run = scratch.start(`${LONG} ${target} --force`);
    onTestFinished(() => void run.kill('SIGKILL'));
    const begun = () => readdirSync(scratch.folder, { recursive: true }).join();
    await vi.waitFor(() => expect(begun()).toContain('partial-'), { timeout: 30_000, interval: 10 });
    return run;
  }

  it('replaces a bundle only with --force', () => {
    const scratch = newScratch();
    scratch.run(`${SMALL} ${target}`);
    const before = readTree(scratch.folder);
    expect(scratch.run(`${SMALL} --seed 1 ${target}`)).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('--force'),
    });
    expect(readTree(scratch.folder)).toEqual(before);
    expect(scratch.run(`${SMALL} --seed 1 ${target} --force`).status).toBe(0);
    expect(readTree(scratch.folder)).not.toEqual(before);
    expect(scratch.run(`verify ${name}`)).toMatchObject({ status: 0, stderr: '' });
  });

  it('refuses at once a bundle that the disk has no room for', () => {
    const scratch = newScratch();
    const { status, stderr } = scratch.run(`facts -s 10M -r 10 -n 100k ${target}`);
    expect([status, readdirSync(scratch.folder)]).toEqual([1, []]);
    expect(stderr).toMatch(/needs about 650 TB.*free/);
  });

  it('keeps the old bundle, and leaves nothing else, when the disk refuses a write', () => {
    const scratch = newScratch();
    scratch.run(`${SMALL} ${target}`);
    const before = readTree(scratch.folder);
    const limited = `ulimit -f 500 && exec "$0" "$1" facts -s 100 -n 1000 --workers 2 --force ${target}`;
    const run = spawnSync('sh', ['-c', limited, process.execPath, COMMAND], { cwd: scratch.folder, encoding: 'utf8' });
    expect(run).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/^error: A file grew larger than this disk.*\n$/),
    });
    expect(readTree(scratch.folder)).toEqual(before);
  });

  it('leaves nothing after Ctrl-C', async () => {
    const scratch = newScratch();
    const run = await startLongRun(scratch);
    run.kill('SIGINT');
    expect((await once(run, 'exit'))[0]).toBe(1);
    expect(readdirSync(scratch.folder)).toEqual([]);
  });

  it('refuses a second writer, and after a kill leaves no bundle and is cleaned by the next run', async () => {
    const scratch = newScratch();
    const run = await startLongRun(scratch);
    run.kill('SIGSTOP');
    expect(scratch.run(`${SMALL} ${target}`).stderr).toContain(`Process ${run.pid} is writing`);
    run.kill('SIGKILL');
    await once(run, 'exit');
    expect(scratch.run(`verify ${name}`).status).not.toBe(0);
    expect(scratch.run(`${SMALL} ${target}`).status).toBe(0);
    expect(Object.keys(readTree(scratch.folder)).join()).not.toContain('partial');
  });
});

it("removes the old bundle's files with --force, and no others", () => {
  const scratch = newScratch();
  scratch.run(`${SMALL} -d 5 -q 0.5 --output-dir out`);
  writeFileSync(scratch.path('out/data/notes.txt'), 'mine');
  scratch.run(`${SMALL} --output-dir out --force`);
  scratch.run(`${SMALL} --output-dir fresh`);
  expect(readTree(scratch.path('out'))).toEqual({ ...readTree(scratch.path('fresh')), 'data/notes.txt': 'mine' });
  expect(existsSync(scratch.path('out/questions'))).toBe(false);
});

it.each([
  ['out/README.md', '--output-dir out'],
  ['out/manifest.json', '--output-dir out'],
  ['out/data', '--output-dir out'],
  ['out/thesis.zip', '--zip out/thesis.zip'],
  ['out/file', '--output-dir out/file/below'],
])("never overwrites the user's own %s", (path, target) => {
  const scratch = newScratch();
  mkdirSync(scratch.path('out'));
  writeFileSync(scratch.path(path), '{"mine": true}');
  expect(scratch.run(`${SMALL} ${target} --force`)).toMatchObject({ status: 2, stderr: expect.stringContaining(path) });
  expect(readTree(scratch.folder)).toEqual({ [path]: '{"mine": true}' });
});

it('finishes cleanly after a run that died while it moved files into place', () => {
  const scratch = newScratch();
  scratch.run(`${SMALL} -d 5 --output-dir out`);
  const { 'manifest.json': _, ...moved } = readTree(scratch.path('out'));
  renameSync(scratch.path('out/manifest.json'), scratch.path('out/.tokenloom-moving'));
  writeFileSync(scratch.path('out/.tokenloom-moving'), Object.keys(moved).join('\n'));
  expect(scratch.run(`${SMALL} --output-dir out`).status).toBe(0);
  expect(scratch.run('verify out')).toMatchObject({ status: 0, stderr: '' });
});

it('refuses at once a compressed zip that the disk has no room for', () => {
  const scratch = newScratch();
  const { status, stderr } = scratch.run('facts -s 10M -r 10 -n 100k --zip new/out.zip --compress');
  expect([status, readdirSync(scratch.folder)]).toEqual([1, []]);
  expect(stderr).toMatch(/needs about [\d.]+ TB.*free/);
});

it('writes the bundle though nobody reads its warnings', async () => {
  const scratch = newScratch();
  const line = `${SMALL} --correlation-strength 0.3 --output-dir`;
  expect(scratch.run(`${line} heard`).stderr).toContain('warning');
  const run = scratch.start(`${line} unheard`);
  run.stderr.destroy();
  expect((await once(run, 'exit'))[0]).toBe(0);
  expect(readTree(scratch.path('unheard'))).toEqual(readTree(scratch.path('heard')));
});
