import { expect, test } from 'vitest';
import { ticksUpTo } from './axes';

test.each([
  [0, [0, 0.2, 0.4, 0.6, 0.8, 1]],
  [0.3, [0, 0.1, 0.2, 0.3]],
  [5, [0, 1, 2, 3, 4, 5]],
  [5.1, [0, 2, 4, 6]],
  [11, [0, 5, 10, 15]],
  [2600, [0, 1000, 2000, 3000]],
])('an axis up to %d has the finest round ticks that reach it in five steps', (max, expected) => {
  expect(ticksUpTo(max)).toEqual(expected);
});
