import { spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, cpSync, mkdirSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { beforeAll, expect, it, onTestFinished, vi } from 'vitest';
import { openDesign } from '../../engine/design/design';
import { trialPlanOf } from '../../trial/planning/plan';
import { COMMAND, readTree, scratchFolder } from '../testing/command';
import { newScratch } from '../testing/scratch';

const DESIGN = { subjects: 9, repeats: 2, edits: [{}], trial: { layers: 1, width: 8, heads: 1, steps: 2 } };
const SAVE = 'trial design.json --save-model model';
const REPLACE = `${SAVE} --force --seed 1`;
const ENDLESS = `${REPLACE} --steps 1000000`;
const NOBODY = 65_534;

const original = scratchFolder();
let firstModel = {};

beforeAll(() => {
  writeFileSync(original.path('design.json'), JSON.stringify(DESIGN));
  expect(original.run(SAVE)).toMatchObject({ status: 0 });
  firstModel = readTree(original.path('model'));
  return original.remove;
}, 120_000);

/** A scratch folder with a design and its saved model. */
function withModel() {
  const scratch = newScratch();
  cpSync(original.folder, scratch.folder, { recursive: true });
  return scratch;
}

/** Node's arguments for the command, with some code run before each call of a function of `node:fs`. */
function withHook(name, code, line) {
  const script = `import fs from 'node:fs'; import { syncBuiltinESMExports } from 'node:module';
    const real = fs.${name};
    fs.${name} = (path, ...rest) => { ${code}; return real(path, ...rest); };
    syncBuiltinESMExports();`;
  return [`--import=data:text/javascript,${encodeURIComponent(script)}`, COMMAND, ...line.split(' ')];
}

function runHooked(scratch, name, ending, action) {
  const words = withHook(name, `if (String(path).endsWith('${ending}')) ${action}`, REPLACE);
  return spawnSync(process.execPath, words, { cwd: scratch.folder, encoding: 'utf8' });
}

function expectRetryToWork(scratch) {
  expect(scratch.run(REPLACE)).toMatchObject({ status: 0, stderr: '' });
  const saved = readTree(scratch.path('model'));
  expect(Object.keys(saved).sort()).toEqual(Object.keys(firstModel).sort());
  expect(saved['model.safetensors']).not.toBe(firstModel['model.safetensors']);
}

it('saves a module with a model that Transformers cannot load, and removes it with that model', () => {
  const scratch = withModel();
  const modules = () => Object.keys(readTree(scratch.path('model'))).filter((path) => path.endsWith('model.py'));
  expect(modules()).toEqual([]);
  expect(scratch.run(`${REPLACE} --mixer delta --convolution`)).toMatchObject({ status: 0 });
  expect(modules()).toHaveLength(2);
  expectRetryToWork(scratch);
});

/** The shell counts this limit in blocks of 512 bytes. */
function runWithFileLimit(scratch, blocks) {
  const line = `ulimit -f ${blocks} && exec "$0" "$1" ${REPLACE}`;
  return spawnSync('sh', ['-c', line, process.execPath, COMMAND], { cwd: scratch.folder, encoding: 'utf8' });
}

const WEIGHT_BLOCKS = Math.ceil((4 * trialPlanOf(openDesign(DESIGN).design).parameters) / 512);
const TOO_LARGE = expect.stringContaining('A file grew larger');

it('refuses before training if the weights cannot be written', () => {
  const scratch = withModel();
  expect(runWithFileLimit(scratch, WEIGHT_BLOCKS - 1)).toMatchObject({ status: 1, stdout: '', stderr: TOO_LARGE });
  expect(readTree(scratch.path('model'))).toEqual(firstModel);
});

it('keeps the old model and prints the results if the save fails, and a retry works', () => {
  const scratch = withModel();
  // The weights alone fit, but not with the header of their file.
  const run = runWithFileLimit(scratch, WEIGHT_BLOCKS);
  expect(run).toMatchObject({ status: 1, stdout: expect.stringContaining('Learned'), stderr: TOO_LARGE });
  expect(readTree(scratch.path('model'))).toEqual(firstModel);
  expectRetryToWork(scratch);
});

it('refuses before training if the disk has no room', () => {
  const scratch = withModel();
  const run = runHooked(scratch, 'statfsSync', 'model', 'return { ...real(path), bavail: 1 }');
  expect(run).toMatchObject({ status: 1, stdout: '', stderr: expect.stringMatching(/The model needs about .* free/) });
});

it.each([
  ['a new folder in it', () => 'model', 'trial design.json --save-model model/new'],
  ['the folder', () => 'model', REPLACE],
  ["an edit's folder", () => `model/${dirname(Object.keys(firstModel).find((path) => path.includes('/')))}`, REPLACE],
])('refuses before training if it may not write %s', (_, locked, line) => {
  const scratch = withModel();
  // Root may write anywhere, so its run is that of another user, with a copy of the command that this user can read.
  cpSync(dirname(COMMAND), scratch.path('cli'), { recursive: true });
  writeFileSync(scratch.path('package.json'), '{"type": "module"}');
  spawnSync('chmod', ['-R', 'a+rwX', scratch.folder]);
  chmodSync(scratch.path(locked()), 0o555);
  const asUser = process.getuid() === 0 ? `process.setuid(${NOBODY})` : '';
  const words = [`--import=data:text/javascript,${asUser}`, 'cli/tokenloom.js', ...line.split(' ')];
  const run = spawnSync(process.execPath, words, { cwd: scratch.folder, encoding: 'utf8' });
  chmodSync(scratch.path(locked()), 0o755);
  expect(run).toMatchObject({ status: 1, stdout: '', stderr: expect.stringContaining('Permission was denied') });
});

async function startEndlessRun(scratch) {
  const run = scratch.start(ENDLESS);
  onTestFinished(() => void run.kill('SIGKILL'));
  await vi.waitFor(() => expect(readdirSync(scratch.path('model')).join()).toContain('partial-'), { timeout: 60_000 });
  return run;
}

it('refuses a second trial while one trains, and keeps the old model after Ctrl-C', async () => {
  const scratch = withModel();
  const run = await startEndlessRun(scratch);
  expect(scratch.run(REPLACE)).toMatchObject({ stdout: '', stderr: expect.stringContaining(`Process ${run.pid}`) });
  run.kill('SIGINT');
  expect((await once(run, 'exit'))[0]).toBe(1);
  expect(readTree(scratch.path('model'))).toEqual(firstModel);
});

it('keeps the old model after Ctrl-C in the middle of the save', () => {
  const scratch = withModel();
  const run = runHooked(scratch, 'openSync', 'new/model.safetensors', "process.kill(process.pid, 'SIGINT')");
  expect(run).toMatchObject({ status: 1, stderr: expect.stringContaining('Interrupted') });
  expect(readTree(scratch.path('model'))).toEqual(firstModel);
});

it('recovers from a run that was killed while it moved files into place', () => {
  const scratch = withModel();
  const run = runHooked(scratch, 'renameSync', 'new/tokenizer.json', "process.kill(process.pid, 'SIGKILL')");
  expect(run.signal).toBe('SIGKILL');
  expectRetryToWork(scratch);
});

it('saves beside a file that appeared during training, and never over one', () => {
  const scratch = withModel();
  const addFile = (name) =>
    runHooked(scratch, 'openSync', 'new/config.json', `fs.writeFileSync('model/${name}', 'mine')`);
  expect(addFile('log.txt')).toMatchObject({ status: 0 });
  rmSync(scratch.path('model'), { recursive: true });
  mkdirSync(scratch.path('model'));
  expect(addFile('config.json')).toMatchObject({ status: 2, stderr: expect.stringContaining('config.json') });
  expect(readTree(scratch.path('model'))).toEqual({ 'config.json': 'mine' });
});
