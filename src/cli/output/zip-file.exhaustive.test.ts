import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { closeSync, openSync, writeFileSync } from 'node:fs';
import { beforeAll, describe, expect, it } from 'vitest';
import { bytesContent, textContent } from '../../engine/formats/bytes/content';
import { crcFunction } from '../../engine/formats/zip/crc32';
import { ZipContainer } from '../../engine/formats/zip/zip-container';
import { zipOf } from '../../worker/small-zip';
import { readTree } from '../testing/command';
import { newScratch } from '../testing/scratch';
import { installZipReaders, unpackWith, ZIP_READERS } from '../testing/zip-readers';
import { writeAll } from './disk';

beforeAll(installZipReaders, 1_000_000);

/** A failure then shows a few lines, and not megabytes. */
const hashesOf = (tree) =>
  Object.entries(tree)
    .map(([path, text]) => `${path} ${createHash('sha256').update(text, 'latin1').digest('hex')}`)
    .sort();

function expectAllToRead(zip, files) {
  const expected = hashesOf(files);
  for (const reader of ZIP_READERS) expect(hashesOf(unpackWith(reader, zip)), reader).toEqual(expected);
}

describe.each([
  ['stored', ''],
  ['compressed', ' --compress'],
])('BusyBox, Info-ZIP, Java and Python read a %s zip', (_, flag) => {
  it.each([
    ['small files', 'facts -s 30 -r 3 -o 5 -n 4 -q 0.5'],
    ['a file that is made in pieces', 'sequences --num-train 17000 --num-val 5 --formats npy'],
    ['a large and a small file that are zips themselves', 'sequences --num-train 4200 --num-val 2 --formats pt'],
    ['a sweep, with its inner manifests', 'generate sweep.json'],
  ])('of %s', (_, line) => {
    const { run, path } = newScratch();
    writeFileSync(path('sweep.json'), JSON.stringify({ subjects: 9, repeats: 2, sweep: { seed: [1, 2] } }));
    expect(run(`${line} --output-dir out`)).toMatchObject({ status: 0 });
    expect(run(`${line} --zip out.zip --workers 2${flag}`)).toMatchObject({ status: 0 });
    expectAllToRead(path('out.zip'), readTree(path('out')));
  });
});

it("they read the page's zip of a model", async () => {
  const { run, path } = newScratch();
  const design = { subjects: 9, repeats: 2, edits: [{}], trial: { layers: 1, width: 8, heads: 1, steps: 2 } };
  expect(run('trial - --save-model model', { input: JSON.stringify(design) })).toMatchObject({ status: 0 });
  const files = readTree(path('model'));
  const contents = Object.entries(files).map(([name, text]) => [name, bytesContent(Buffer.from(text, 'latin1'))]);
  const zip = await zipOf({ ...Object.fromEntries(contents), empty: textContent('') });
  writeFileSync(path('model.zip'), new Uint8Array(await zip.arrayBuffer()));
  expectAllToRead(path('model.zip'), { ...files, empty: '' });
});

it('they list a zip of more than 65,535 entries', async () => {
  const { path, folder } = newScratch();
  const descriptor = openSync(path('many.zip'), 'w');
  const zip = new ZipContainer({ append: (bytes) => writeAll(descriptor, bytes) }, 'stored');
  const crcOf = await crcFunction();
  const names = Array.from({ length: 66_000 }, (_, place) => `file${place}`);
  for (const name of names) {
    const data = Buffer.from(name);
    await zip.add(name, data, { bytes: data.length, crc32: crcOf(data) });
  }
  await zip.close();
  closeSync(descriptor);
  for (const line of ['busybox unzip -l', 'unzip -l', 'jar t <', 'python3 -m zipfile -l']) {
    const listing = execFileSync('sh', ['-c', `${line} many.zip`], { cwd: folder, maxBuffer: Infinity });
    expect(
      String(listing)
        .match(/file\d+/g)
        .join() === names.join(),
      line,
    ).toBe(true);
  }
});
