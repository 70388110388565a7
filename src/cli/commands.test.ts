import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { appendFileSync, readdirSync, readFileSync, rmSync, truncateSync, writeFileSync } from 'node:fs';
import { beforeEach, describe, expect, it } from 'vitest';
import { readTree } from './testing/command';
import { newScratch } from './testing/scratch';
import { readZip } from './testing/unzip';

const SMALL = 'facts -s 30 -r 3 -o 5 -n 4 -d 3';
let scratch: ReturnType<typeof newScratch>;
beforeEach(() => {
  scratch = newScratch();
});

describe('facts', () => {
  it("takes Behemoth's short and long flags alike, and writes where Behemoth would", async () => {
    const shared =
      '--shuffle --correlated-pair --correlation-strength 0.8 --num-nested-objects 2 --obj-nested-obj-edges-upweight 3';
    const short = await scratch.call(
      `facts -s 30 -r 3 -o 4 -n 10 -d 2 -i 0.5 -m 0.2 -p 0.3 -c nonsense -e 0.4 -q 0.1 -b ${shared}`,
    );
    const folder =
      'data/tokenized_nonsense_q10_e40_correlated_pair_binarized_corrstrength80_shuffled_s30_r3_o4_relobj2_om-upweigh3_n10_i50_m20_p30';
    expect([short.status, short.stderr, short.stdout.trimEnd().split('\n').at(-1)]).toEqual([0, '', folder]);

    await scratch.call(
      'facts --subjects 30 --relationships 3 --objects 4 --repeats 10 --shards 2 --inversion-frac 0.5 ' +
        '--minority-position-entity-frac 0.2 --minority-position-frac 0.3 --phrase-creator nonsense ' +
        `--questions-entity-frac 0.4 --questions-frac 0.1 --binarize-first-correlated ${shared} --output-dir long`,
    );
    expect(readTree(scratch.path('long'))).toEqual(readTree(scratch.path(folder)));
  });

  it('writes the same files to a folder, with any number of workers, and to either kind of zip', async () => {
    const design = 'facts -s 2000 -r 3 -o 5 -n 20 -d 40';
    scratch.run(`${design} --output-dir one --workers 1`);
    scratch.run(`${design} --output-dir four --workers 4`);
    scratch.run(`${design} --zip stored.zip`);
    scratch.run(`${design} --zip small.zip --compress`);
    const expected = readTree(scratch.path('one'));
    expect(readTree(scratch.path('four'))).toEqual(expected);
    expect(await readZip(scratch.path('stored.zip'))).toEqual(expected);
    expect(await readZip(scratch.path('small.zip'))).toEqual(expected);
    expect(readFileSync(scratch.path('small.zip')).length).toBeLessThan(
      readFileSync(scratch.path('stored.zip')).length / 3,
    );
  });

  it('lists every other file in the manifest, with its size and SHA-256', async () => {
    await scratch.call(`${SMALL} --output-dir out`);
    const { 'manifest.json': manifest, ...files } = readTree(scratch.path('out'));
    const entries = Object.entries(files).map(([path, content]) => ({
      path,
      bytes: content.length,
      sha256: createHash('sha256').update(content, 'latin1').digest('hex'),
    }));
    expect(new Set(JSON.parse(manifest).files)).toEqual(new Set(entries));
  });

  it('writes the same zip in any time zone', () => {
    scratch.run(`${SMALL} --zip east.zip`, { env: { TZ: 'Asia/Tokyo' } });
    scratch.run(`${SMALL} --zip west.zip`, { env: { TZ: 'America/Lima' } });
    expect(readFileSync(scratch.path('east.zip')).equals(readFileSync(scratch.path('west.zip')))).toBe(true);
  });

  it('keeps the graph and the subjects with questions of the dataset given with -g', async () => {
    await scratch.call(`${SMALL} -q 0.5 -e 0.3 --zip old.zip`);
    await scratch.call(`${SMALL} -q 0.5 -e 0.3 --output-dir old`);
    expect((await scratch.call('facts -g old.zip -s 30 -n 9 -q 0.2 --seed 7 --output-dir new')).stderr).toBe('');
    const [before, after] = ['old', 'new'].map((name) => readTree(scratch.path(name)));
    expect(after['metadata/table.csv']).toBe(before['metadata/table.csv']);
    expect(JSON.parse(after['manifest.json']).counts.sentences).toBe(30 * 3 * 9 * 1.2);
    expect((await scratch.call('facts -g old -s 31')).stderr).toMatch(/subjects: The graph in old has 30, not 31/);
  });
});

it('generate makes a bundle again from its design.json, or from standard input', async () => {
  await scratch.call(`${SMALL} -q 0.5 --seed 9 --output-dir first`);
  await scratch.call('generate first/design.json --output-dir second');
  await scratch.call('generate - --output-dir third', { input: readFileSync(scratch.path('first/design.json')) });
  expect(readTree(scratch.path('second'))).toEqual(readTree(scratch.path('first')));
  expect(readTree(scratch.path('third'))).toEqual(readTree(scratch.path('first')));
});

it.each([
  ['facts -s 0', /subjects: 0 is too small\. Use a whole number/],
  ['facts -n -5', /repeats: -5 is too small/],
  ['facts -o 2.5', /objects: 2.5 is not a whole number/],
  ['facts -s 1e99', /subjects: .* too large/],
  ['facts -r 1 --correlated-pair', /relationships: A correlated pair needs two/],
  ['facts --subjcts 5', /Did you mean --subjects/],
  ['facts --workers 0', /--workers.*from 1 to 256/],
  ['facts --zip a.zip --output-dir b', /cannot be used with/],
  ['facts -s 5 --zip new/', /Add a file name/],
  ['facts --compress', /Add --zip/],
  ['facts -g nowhere', /nowhere does not exist/],
  ['generate nothing.json', /nothing.json does not exist/],
  ['generate .', /is a folder/],
  ['verify nothing', /nothing does not exist/],
  ['weave', /unknown command/],
])('refuses "%s" with status 2, no stack trace and no files', async (line, message) => {
  const { status, stdout, stderr } = await scratch.call(line);
  expect([status, stdout, readdirSync(scratch.folder)]).toEqual([2, '', []]);
  expect(stderr).toMatch(message);
  expect(stderr).not.toMatch(/\n\s+at /);
});

describe('verify', () => {
  it('passes a whole folder or zip, and only mentions files that were added', async () => {
    await scratch.call(`${SMALL} --output-dir out`);
    await scratch.call(`${SMALL} --zip out.zip --compress`);
    writeFileSync(scratch.path('out/notes.txt'), 'mine');
    expect(await scratch.call('verify out.zip')).toMatchObject({ status: 0, stderr: '' });
    expect(await scratch.call('verify out')).toMatchObject({ status: 0, stderr: expect.stringContaining('notes.txt') });
  });

  const swap = (from, to) => (path) => writeFileSync(path, readFileSync(path, 'latin1').replace(from, to), 'latin1');
  it.each([
    ['out/data/full_text_1.txt', swap('SS', 'RR'), /full_text_1.txt has changed/],
    ['out/data/full_text_1.txt', (path) => appendFileSync(path, 'x'), /full_text_1.txt has [\d,]+ bytes instead/],
    ['out/validations/sro.txt', rmSync, /sro.txt is missing/],
    ['out/manifest.json', rmSync, /unfinished/],
    ['out/manifest.json', swap('"design.json"', '"../design.json"'), /leaves the bundle/],
    ['out.zip', (path) => truncateSync(path, 9000), /cut short/],
    ['out.zip', swap(' OO ', ' SS '), /has changed|cannot be read/],
  ])('fails on damage to %s (%#)', async (path, damage, message) => {
    const bundle = path.split('/')[0];
    await scratch.call(`${SMALL} ${bundle === 'out' ? '--output-dir' : '--zip'} ${bundle}`);
    damage(scratch.path(path));
    expect(await scratch.call(`verify ${bundle}`)).toMatchObject({ status: 1, stderr: expect.stringMatching(message) });
  });
});

it('ui serves the page on loopback, and says when its port is taken', async () => {
  const server = scratch.start('ui --port 0');
  try {
    const [address, port] = String(await once(server.stdout, 'data')).match(/http:\/\/127\.0\.0\.1:(\d+)\//);
    expect(await (await fetch(address)).text()).toContain('<title>Tokenloom');
    expect(scratch.run(`ui --port ${port}`)).toMatchObject({ status: 2, stderr: expect.stringContaining('in use') });
  } finally {
    server.kill();
  }
});
