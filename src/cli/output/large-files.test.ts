import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { range } from '../../engine/testing/statistics';
import { newScratch } from '../testing/scratch';
import { teamsFor } from './large-files';

const filesOf = (sizes) => sizes.map((bytes, file) => ({ file, bytes, hasPieces: true }));
const threadsOf = (teams) => teams.flatMap(({ leader, members }) => [leader, ...members]);

it.each([
  [[100, 100, 100, 1], 9, [3, 3, 3]],
  [[300, 100, 1], 6, [4, 2]],
  [[100, 10], 2, [2]],
  [[100, 100, 100], 2, []],
  [[100], 1, []],
])('files of sizes %j on %i threads get teams of %j', (sizes, threads, expected) => {
  expect(teamsFor(filesOf(sizes), threads).map(({ members }) => 1 + members.length)).toEqual(expected);
});

it('gives every thread a place in one team, if there is any team', () => {
  fc.assert(
    fc.property(fc.array(fc.nat(1000), { minLength: 1 }), fc.integer({ min: 1, max: 64 }), (sizes, threads) => {
      const teams = teamsFor(filesOf(sizes), threads);
      expect(threadsOf(teams).sort((a, b) => a - b)).toEqual(teams.length > 0 ? range(threads) : []);
    }),
  );
});

it('teams write the same files as one thread', () => {
  const scratch = newScratch();
  const [alone, inTeams] = [1, 4].map((workers) => {
    const line = `sequences --num-train 40000 --num-val 2 --shards 2 --formats bin --workers ${workers} --output-dir ${workers}`;
    expect(scratch.run(line)).toMatchObject({ status: 0 });
    expect(scratch.run(`verify ${workers}`)).toMatchObject({ status: 0 });
    return readFileSync(scratch.path(String(workers), 'manifest.json'), 'utf8');
  });
  expect(inTeams).toBe(alone);
});
