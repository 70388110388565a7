import { once } from 'node:events';
import { mkdirSync, writeFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { caseCount } from '../../engine/testing/effort';
import { readTree } from '../testing/command';
import { newScratch } from '../testing/scratch';

const FACTS = 'facts -s 50 -n 3 -d 7 --formats text,npy,litdata --edits [{}]';
const SEQUENCES =
  'sequences --seq-length 9 --num-train 50 --num-val 5 --shards 4 --length-variation 1 --stages [{}] --formats jsonl,pt,parquet';

const SPLIT_DESIGNS = [
  [FACTS, 3],
  [SEQUENCES, 2],
  ['sequences --num-train 3 --num-val 0', 9],
];

it.each(SPLIT_DESIGNS.slice(0, caseCount(SPLIT_DESIGNS.length, 1)))(
  'parts written at once, some twice, merge into the bundle of a single run (%#)',
  async (design, count) => {
    const scratch = newScratch();
    const { stderr: warnings } = await scratch.call(`${design} --output-dir single`);
    const runs = Array.from({ length: count }, (_, part) =>
      once(scratch.start(`${design} --output-dir parts --part ${part}/${count}`), 'exit'),
    );
    expect((await Promise.all(runs)).map(([status]) => status)).toEqual(runs.map(() => 0));
    expect((await scratch.call(`${design} --output-dir parts --part 1/${count}`)).status).toBe(0);
    expect((await scratch.call('verify parts')).status).toBe(1);
    for (const line of ['merge parts', `${design} --output-dir parts --part 0/${count}`, 'merge parts']) {
      expect(await scratch.call(line)).toMatchObject({ status: 0, stderr: line === 'merge parts' ? '' : warnings });
    }
    expect(readTree(scratch.path('parts'))).toEqual(readTree(scratch.path('single')));
  },
);

it("refuses a bad part number, and the user's own files", () => {
  const scratch = newScratch();
  expect(scratch.run(`${FACTS} --part 3/3`)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('from 0 to N - 1'),
  });
  mkdirSync(scratch.path('out'));
  writeFileSync(scratch.path('out/design.json'), 'mine');
  expect(scratch.run(`${FACTS} --output-dir out --part 0/2`).status).toBe(2);
  expect(readTree(scratch.folder)).toEqual({ 'out/design.json': 'mine' });
});
