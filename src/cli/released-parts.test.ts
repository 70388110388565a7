/**
 * What earlier releases wrote is still understood. Each `parts.zip` has both parts of `FACTS` under `parts/`. Under
 * `merged/`, it has the manifest that its release made of them, and an edit that the same release then added.
 */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { version } from '../../package.json';
import { readTree, writeTree } from './testing/command';
import { newScratch } from './testing/scratch';
import { readZip } from './testing/unzip';

const FACTS = 'facts -s 12 -r 2 -o 5 -n 2 -d 3';
/** The card, scripts and lists of settings, which docs/upgrading.md says may differ. */
const NOT_DATA = /(README\.md|\.py|\.yaml|(design|args|scoring|manifest)\.json)$/;
const SUCCESS = { status: 0, stderr: '' };

const failure = (message) => ({ stderr: expect.stringContaining(message) });

describe.each(['be7e874', 'b1d7b70'])('the parts of the release %s', (release) => {
  async function unpacked() {
    const files = await readZip(join(import.meta.dirname, '../../e2e/fixtures', release, 'parts.zip'));
    const scratch = newScratch();
    const put = (from) => {
      const own = Object.entries(files).filter(([path]) => path.startsWith(from));
      const moved = own.map(([path, text]) => [path.slice(from.length), Buffer.from(text, 'latin1')]);
      writeTree(scratch.path('out'), Object.fromEntries(moved));
    };
    put('parts/');
    return { ...scratch, files, put };
  }

  it('merge into its bundle, which verifies with its edit, and is replaced by the same data', async () => {
    const { call, path, files, put } = await unpacked();
    expect(await call('merge out')).toMatchObject(SUCCESS);
    expect(readFileSync(path('out/manifest.json'), 'latin1')).toBe(files['merged/manifest.json']);
    put('merged/');
    expect(await call('verify out')).toMatchObject(SUCCESS);

    const data = Object.entries(readTree(path('out'))).filter(([file]) => !NOT_DATA.test(file));
    expect(await call(`${FACTS} --seed 1 --output-dir out --force`)).toMatchObject(failure('made from other data'));
    expect(await call('generate out/design.json --output-dir out --force')).toMatchObject(SUCCESS);
    expect(await call('verify out')).toMatchObject(SUCCESS);
    expect(readTree(path('out'))).toMatchObject({
      ...Object.fromEntries(data),
      'README.md': expect.stringContaining(`Tokenloom ${version} wrote`),
    });
  });

  it("are not merged with this release's, and leave nothing once all are written again", async () => {
    const { call, path } = await unpacked();
    await call(`${FACTS} --output-dir out --part 1/2`);
    expect(await call('merge out')).toMatchObject(failure(`0.1.0 wrote part 0, and ${version} wrote part 1`));
    await call(`${FACTS} --output-dir out --part 0/2`);
    expect(await call('merge out')).toMatchObject(SUCCESS);
    await call(`${FACTS} --output-dir single`);
    expect(readTree(path('out'))).toEqual(readTree(path('single')));
  });
});
