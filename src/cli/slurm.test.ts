import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { expect, it } from 'vitest';
import { newScratch } from './testing/scratch';

const SCRIPT = resolve(import.meta.dirname, '../../examples/slurm.sh');
/** Notes its flags, takes the job's script, and answers as `sbatch --parsable` does on a named cluster. */
const SBATCH = '#!/bin/sh\necho "$SBATCH_ARRAY_INX$*" >> calls\ncat > /dev/null\necho "77;cluster"\n';

it.each([
  ['', ''],
  ['--array=0-3%2 -p short', '-p short '],
  ['-p short --array 1,3 --time=5', '-p short --time=5 '],
  ['-a 2 -A lab -a3 --arr=1 --account=lab', '-A lab --account=lab '],
  ['--dependency=afterok:5', '--dependency=afterok:5 '],
])('slurm.sh gives "%s" to the array, and no array to the merge', (flags, ofMerge) => {
  const scratch = newScratch();
  writeFileSync(scratch.path('sbatch'), SBATCH, { mode: 0o755 });
  const env = { PATH: `${scratch.folder}:${process.env.PATH}`, SBATCH_ARRAY_INX: '0-9 ' };
  const given = flags.split(' ').filter(Boolean);
  expect(spawnSync(SCRIPT, ['design.json', 'out', '4', ...given], { cwd: scratch.folder, env }).status).toBe(0);
  expect(readFileSync(scratch.path('calls'), 'utf8').trimEnd().split('\n')).toEqual([
    ['0-9 --parsable --job-name=tokenloom --array=0-3 --requeue', ...given].join(' '),
    `--job-name=tokenloom-merge ${ofMerge}--dependency=afterany:77`,
  ]);
});
