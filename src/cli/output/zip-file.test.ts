import { copyFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { newScratch } from '../testing/scratch';
import { readZip } from '../testing/unzip';

const FIXTURES = join(import.meta.dirname, '../../../e2e/fixtures/b1d7b70');

it.each([
  ['stored.zip', /\.(pt|npy)$/],
  ['compressed.zip', /^data\//],
])(
  'the released %s, in Zip64 with sizes after each entry, verifies and is replaced by the same data',
  async (name, isData) => {
    const { call, path } = newScratch();
    copyFileSync(join(FIXTURES, name), path('old.zip'));
    expect(await call('verify old.zip')).toMatchObject({ status: 0, stderr: '' });
    const old = await readZip(path('old.zip'));
    expect(await call('generate - --zip old.zip --force', { input: old['design.json'] })).toMatchObject({ status: 0 });
    const data = Object.entries(old).filter(([file]) => isData.test(file));
    expect(data).not.toEqual([]);
    expect(await readZip(path('old.zip'))).toMatchObject(Object.fromEntries(data));
  },
);
