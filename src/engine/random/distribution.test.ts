import { describe, expect, it } from 'vitest';
import { range, sum, tally } from '../testing/statistics';
import { Uniform, Zipf } from './distribution';

const GRID = range(100_000).map((step) => step / 100_000);

describe.each([
  ['uniform', new Uniform(7), range(7).map(() => 1)],
  ['Zipf 1', new Zipf(7, 1), range(7).map((value) => 1 / (value + 1))],
  ['Zipf 2.5', new Zipf(7, 2.5), range(7).map((value) => (value + 1) ** -2.5)],
])('%s', (_, distribution, weights) => {
  it('draws each value in proportion to its weight', () => {
    const drawn = tally(GRID, (uniform) => distribution.draw(uniform));
    for (const [value, weight] of weights.entries()) {
      expect(distribution.probability(value)).toBeCloseTo(weight / sum(weights), 12);
      expect(drawn.get(value) / GRID.length).toBeCloseTo(weight / sum(weights), 4);
    }
  });

  it.each([0, 3, 6])('keeps the proportions of the others when %i is excluded', (excluded) => {
    const drawn = tally([...GRID, 1 - 2 ** -32], (uniform) => distribution.drawExcept(uniform, excluded));
    expect([...drawn.keys()]).toEqual(range(7).filter((value) => value !== excluded));
    for (const [value, count] of drawn) {
      expect(count / GRID.length).toBeCloseTo(weights[value] / (sum(weights) - weights[excluded]), 4);
    }
  });
});
