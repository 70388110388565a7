import { readFileSync, rmSync, truncateSync, writeFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { expect, it } from 'vitest';
import { ROW_FORMATS } from '../engine/settings/formats';
import { factsOf } from '../engine/testing/user-files';

import { newScratch } from './testing/scratch';

const ROWS = 'sequences --num-train 60 --num-val 9 --seq-length 24';

function reportOf(scratch, line) {
  const { status, stdout, stderr } = scratch.run(`analyze ${line} --json`);
  expect(status, stderr).toBe(0);
  return JSON.parse(stdout);
}

it.each([
  ['uneven rows', `${ROWS} --length-variation 0.8 --padding`],
  ['even rows in shards', `${ROWS} --shards 3`],
  ['facts', 'facts -s 30 -n 2 --questions-frac 0.3'],
])('a bundle of %s gives the same report from every format, as a folder or a zip', (kind, line) => {
  const scratch = newScratch();
  const [path, flags] =
    kind === 'facts' ? ['a', '--output-dir a'] : ['a.zip', `--zip a.zip${kind === 'uneven rows' ? ' --compress' : ''}`];
  scratch.run(`${line} --formats ${ROW_FORMATS} ${flags}`);
  const expected = reportOf(scratch, path);
  for (const format of ROW_FORMATS) expect(reportOf(scratch, `${path} --format ${format}`), format).toEqual(expected);
});

it('uses the lengths beside a padded array, and warns without them', () => {
  const scratch = newScratch();
  scratch.run(`${ROWS} --length-variation 0.8 --formats jsonl,npy --output-dir a`);
  expect(reportOf(scratch, 'a/train.npy')).toEqual(reportOf(scratch, 'a/train.jsonl'));
  expect(scratch.run('analyze a/train.npy').stderr).toMatch(
    /^note: train.npy: .*lengths in train_lengths.npy.*tokens of padding/s,
  );
  rmSync(scratch.path('a/train_lengths.npy'));
  expect(scratch.run('analyze a/train.npy').stderr).toMatch(/warning: .*Token 0 looks like padding.*--pad-token 0/);
  expect(scratch.run('analyze a --format npy')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('train_lengths.npy is missing'),
  });
});

it('asks for the borders of rows that lie end to end, and notices a lost shard', () => {
  const scratch = newScratch();
  scratch.run(`${ROWS} --length-variation 0.8 --formats bin --output-dir uneven`);
  scratch.run(`${ROWS} --shards 2 --formats bin,jsonl --output-dir even`);
  const asks = { status: 2, stderr: expect.stringMatching(/--seq-length, --end-token/) };
  const shard = 'even/train-00001-of-00002';
  expect(scratch.run('analyze uneven')).toMatchObject(asks);
  expect(scratch.run(`analyze ${shard}.bin`)).toMatchObject(asks);
  expect(reportOf(scratch, `${shard}.bin --seq-length 24`)).toEqual(reportOf(scratch, `${shard}.jsonl`));
  rmSync(scratch.path(`${shard}.jsonl`));
  expect(scratch.run('analyze even').stderr).toContain('00002.jsonl is missing');
});

it("cuts a bundle's bare tokens at the end token of its grammar", () => {
  const scratch = newScratch();
  scratch.run('sequences --generator grammar --end-token --num-train 60 --formats jsonl,bin --output-dir a');
  expect(reportOf(scratch, 'a --format bin')).toEqual(reportOf(scratch, 'a'));
  expect(scratch.run('analyze a --format bin').stderr).toContain('rows that end with token');
});

it('says how a table was read, and takes the flags that its refusals name', () => {
  const scratch = newScratch();
  writeFileSync(scratch.path('graph.gz'), gzipSync('oak;guild;owner\nash;hill;site\nash;dale;site\nelm;NA;site\n'));
  const line = 'facts --table graph.gz -n 1 --output-dir a --separator ; --columns subject,object,relationship';
  expect(scratch.run(line)).toMatchObject({ status: 2, stderr: expect.stringContaining('--header no') });
  expect(scratch.run(`${line} --header no`).stderr).toContain('--several-objects drop');
  expect(scratch.run(`${line} --header no --several-objects drop --keep-na`).stderr).toMatch(
    /^note: graph.gz: Read as gzip, UTF-8, semicolon-separated text, without a header.*2 facts of 1 pair.*Found 2 facts/s,
  );
  const { stored_graph } = JSON.parse(readFileSync(scratch.path('a/design.json'), 'utf8'));
  expect(factsOf(stored_graph)).toEqual(['elm|site|NA', 'oak|owner|guild']);
});

it('gives the true size of a table that is past the limit, and claims none for a pipe', () => {
  const scratch = newScratch();
  writeFileSync(scratch.path('large.csv'), '');
  truncateSync(scratch.path('large.csv'), 96_000_000);
  expect(scratch.run('facts --table large.csv').stderr).toContain('The file has 96 MB, and the limit is 30 MB.');
  const piped = scratch.run('facts --table -', { input: Buffer.alloc(31_000_000, 'a,b\n') });
  expect(piped.stderr).toContain('The file has more than 30 MB, which is the limit.');
});
