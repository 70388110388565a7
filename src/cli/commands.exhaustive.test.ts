import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { newScratch } from './testing/scratch';

it.each(['', ' --compress'])('a zip has the same bytes with any number of workers%s', (flag) => {
  const scratch = newScratch();
  // The shards are small enough for the workers to pack, and train.bin is not.
  const line = `facts -s 1000 -n 150 -d 7 --formats text,bin${flag}`;
  const zips = [1, 3].map((workers) => {
    expect(scratch.run(`${line} --zip ${workers}.zip --workers ${workers}`)).toMatchObject({ status: 0 });
    return readFileSync(scratch.path(`${workers}.zip`));
  });
  expect(zips[0].equals(zips[1])).toBe(true);
  expect(scratch.run('verify 3.zip')).toMatchObject({ status: 0 });
});
