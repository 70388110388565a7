import { expect, it } from 'vitest';
import { oncePerValues } from './once-per';

it('shares a table among designs that differ only in other settings, and keeps each design its own', () => {
  const tableOf = oncePerValues(['seed', 'size'], ({ seed, size }) => [seed, size]);
  const first = { seed: 1, size: 2, rows: 3 };
  const table = tableOf(first);
  expect(tableOf({ ...first, rows: 4 })).toBe(table);
  expect(tableOf({ ...first, size: 5 })).toEqual([1, 5]);
  expect(tableOf({ ...first, size: 5, seed: 6 })).toEqual([6, 5]);
  expect(tableOf(first)).toBe(table);
});
