import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { readFileSync, writeFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { newScratch } from '../testing/scratch';

const LARGE_FILES = {
  jsonl: 'sequences --num-train 12000 --num-val 5 --length-variation 0.3 --stages {"long":{"min_length":500}}',
  npy: 'sequences --num-train 20000 --num-val 5 --formats npy',
  litdata: 'sequences --num-train 25000 --num-val 5 --length-variation 0.3 --formats litdata',
  corpus: 'facts -s 1000 -r 6 -n 70 --shards 1',
};

it.each(Object.entries(LARGE_FILES))(
  'makes one large %s file in pieces, with the bytes that one thread gives',
  (_, line) => {
    const scratch = newScratch();
    const run = (flags) => expect(scratch.run(`${line} ${flags}`)).toMatchObject({ status: 0 });
    const hashOf = (path) =>
      createHash('sha256')
        .update(readFileSync(scratch.path(path)))
        .digest('hex');
    run('--output-dir alone --workers 1');
    const manifest = readFileSync(scratch.path('alone/manifest.json'), 'utf8');
    expect(Math.max(...JSON.parse(manifest).files.map(({ bytes }) => bytes))).toBeGreaterThan(16_000_000);
    run('--output-dir shared --workers 3');
    expect(readFileSync(scratch.path('shared/manifest.json'), 'utf8')).toBe(manifest);
    expect(scratch.run('verify shared --workers 3')).toMatchObject({ status: 0 });

    for (const kind of ['', ' --compress']) {
      for (const workers of [1, 3]) run(`--zip ${workers}.zip --force --workers ${workers}${kind}`);
      expect(hashOf('3.zip')).toBe(hashOf('1.zip'));
      // Python checks each entry's CRC.
      const script =
        'import sys, zipfile; z = zipfile.ZipFile(sys.argv[1]); assert not z.testzip(); print(z.read("manifest.json").decode(), end="")';
      expect(String(execFileSync('python3', ['-c', script, scratch.path('3.zip')]))).toBe(manifest);
      expect(scratch.run('verify 3.zip --workers 2')).toMatchObject({ status: 0 });
    }
  },
  120_000,
);

it('verifies and analyzes alike on one thread and on several', () => {
  const scratch = newScratch();
  scratch.run('sequences --num-train 4000 --shards 40 --vocab-size 300 --output-dir out');
  for (const shard of ['03', '21', '39']) {
    const path = scratch.path(`out/train-000${shard}-of-00040.jsonl`);
    writeFileSync(path, readFileSync(path, 'utf8').replace('1', '2'));
  }
  const [verified, analyzed] = ['verify out', 'analyze out --json'].map((line) => {
    const [alone, shared] = [1, 3].map((workers) => scratch.run(`${line} --workers ${workers}`));
    expect([shared.status, shared.stdout, shared.stderr]).toEqual([alone.status, alone.stdout, alone.stderr]);
    return shared;
  });
  expect(verified.stderr).toMatch(/00003.*00021.*00039.*3 faults/s);
  expect(JSON.parse(analyzed.stdout).top_patterns).toHaveLength(10);

  writeFileSync(scratch.path('broken.jsonl'), '[1, 2, 3]\n[4, x]\n');
  expect(scratch.run('analyze broken.jsonl --workers 2')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('Line 2'),
  });
});
