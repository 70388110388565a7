import fc from 'fast-check';
import { expect, test } from 'vitest';
import { range } from '../../engine/testing/statistics';
import { newTurns, takeTurns } from './turns';

test('takers from both ends get every turn once, in whatever order they ask', () => {
  fc.assert(
    fc.property(fc.nat(12), fc.array(fc.nat(2), { minLength: 12, maxLength: 20 }), (count, askers) => {
      const turns = newTurns();
      const takers = ['first', 'last', 'last'].map((end) => takeTurns(turns, count, end));
      const taken = askers.flatMap((asker) => takers[asker].next().value ?? []);
      expect(taken.toSorted((a, b) => a - b)).toEqual(range(count));
    }),
  );
});

test('each end is taken from the outside in', () => {
  expect([...takeTurns(newTurns(), 3)]).toEqual([0, 1, 2]);
  expect([...takeTurns(newTurns(), 3, 'last')]).toEqual([2, 1, 0]);
});
