import { expect, it, vi } from 'vitest';
import { checkRoom, pathsUpFrom } from './disk';

vi.mock('node:path', async (original) => (await original()).win32);
// No drive or share exists, and none is contacted.
vi.mock('node:fs', async (original) => ({ ...(await original()), existsSync: () => false }));

it.each([
  ['Q:\\runs\\out', ['Q:\\runs', 'Q:\\']],
  ['\\\\server\\share\\out', ['\\\\server\\share\\']],
  ['data/train/0.txt', ['data/train', 'data', '.']],
])('the walk up from %s ends on Windows', (path, above) => {
  expect(pathsUpFrom(path)).toEqual([path, ...above]);
});

it.each([
  ['Q:\\runs\\out', 'Q:\\'],
  ['Q:/out', 'Q:\\'],
  ['\\\\server\\share\\out', '\\\\server\\share\\'],
])('%s is refused on Windows if its drive is missing', (path, drive) => {
  expect(() => checkRoom(path, 0)).toThrow(`${drive} does not exist.`);
});
