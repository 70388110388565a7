import { expect, it } from 'vitest';
import { chiSquaredScore, range, tally } from '../testing/statistics';
import { Uniform, Zipf } from './distribution';
import { streamOf } from './hash';
import { Random } from './random';

const random = new Random(streamOf(1, 'test'));

it.each([new Uniform(10_000), new Uniform(1_999_993), new Zipf(50, 1)])(
  'fills as single draws do (%#)',
  (distribution) => {
    const filled = new Int32Array(5000);
    random.start(3).fill(filled, 0, 2000, distribution);
    random.fill(filled, 2000, 5000, distribution);
    random.start(3);
    expect(Array.from(filled)).toEqual(range(5000).map(() => random.draw(distribution)));
  },
);

it.each([
  ['the next number of a record', (index) => [random.start(index).below(16), random.below(16)]],
  ['the next record', (index) => [random.start(2 * index).below(16), random.start(2 * index + 1).below(16)]],
])('makes a number independent of %s', (_, pairOf) => {
  const pairs = tally(range(50_000), (index) => String(pairOf(index)));
  expect(pairs.size).toBe(256);
  expect(Math.abs(chiSquaredScore([...pairs.values()]))).toBeLessThan(4);
});
