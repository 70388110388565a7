import { readdirSync, readFileSync } from 'node:fs';
import { join, posix } from 'node:path';
import { expect, it } from 'vitest';

it('imports run down the table of folders in docs/architecture.md', () => {
  const manual = readFileSync(join(import.meta.dirname, '../docs/architecture.md'), 'utf8');
  const folders = Array.from(manual.matchAll(/^\| `([\w/-]+\/)` \|/gm), ([, folder]) => folder);
  const layerOf = (path) => folders.findIndex((folder) => path.startsWith(folder));
  const sources = readdirSync(import.meta.dirname, { recursive: true })
    .map((path) => path.replaceAll('\\', '/'))
    .filter((path) => /\.tsx?$/.test(path) && !/\.test\.|\/testing\//.test(path));
  expect(sources.filter((path) => layerOf(path) < 0)).toEqual([]);

  const upward = sources.flatMap((path) =>
    Array.from(readFileSync(join(import.meta.dirname, path), 'utf8').matchAll(/(?:from |import\()'(\.[^']+)'/g))
      .map(([, target]) => posix.join(posix.dirname(path), target))
      .filter((target) => !target.startsWith('..') && layerOf(`${target}/`) < layerOf(path))
      .map((target) => `${path} imports ${target}`),
  );
  expect(upward).toEqual([]);
});
