import { spawnSync } from 'node:child_process';
import { cpSync, readdirSync, rmSync, truncateSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { afterAll, expect, it } from 'vitest';
import { COMMAND, readTree, scratchFolder, writeTree } from '../testing/command';
import { Chunks } from './chunks';

const scratch = scratchFolder();
afterAll(scratch.remove);

it('loads each chunk once, and starts from the bytecode that an earlier run saved', () => {
  writeTree(scratch.path('chunks'), {
    'main.cjs': "module.exports = [require('./shared.cjs'), require('./shared.cjs'), require('node:os').EOL];",
    'shared.cjs': 'exports.file = __filename; // The last line may be a comment.',
  });
  const [first, second] = [1, 2].map(() => new Chunks(scratch.path('chunks')));
  const [shared, again, lineEnding] = first.require('./main.cjs');
  expect(shared).toEqual({ file: scratch.path('chunks', 'shared.cjs') });
  expect(again).toBe(shared);
  expect(lineEnding).toMatch(/\n$/);
  first.saveBytecode();
  second.require('./main.cjs');
  const rejections = ({ loaded }) => Array.from(loaded.values(), ({ script }) => script.cachedDataRejected);
  expect([first, second].map(rejections)).toEqual([
    [undefined, undefined],
    [false, false],
  ]);
});

it('writes the same bundle on two threads when the bytecode is missing, cut short or made for other flags', () => {
  const copy = scratch.path('command');
  cpSync(dirname(COMMAND), copy, { recursive: true });
  writeTree(copy, { 'package.json': '{"type": "module"}' });
  const bundleOf = (name, ...flags) => {
    const words = ['facts', '-s', '50', '--workers', '2', '-n', '2', '--output-dir', scratch.path(name)];
    expect(spawnSync(process.execPath, [...flags, join(copy, 'tokenloom.js'), ...words]).status).toBe(0);
    return readTree(scratch.path(name));
  };
  const expected = bundleOf('compiled');
  expect(bundleOf('other flags', '--no-opt')).toEqual(expected);

  const saved = readdirSync(copy).filter((name) => name.endsWith('.bytecode'));
  expect(saved).toContain('program.cjs.bytecode');
  for (const [place, name] of saved.entries())
    if (place % 2 === 0) rmSync(join(copy, name));
    else truncateSync(join(copy, name), 100);
  expect(bundleOf('damaged')).toEqual(expected);
});
