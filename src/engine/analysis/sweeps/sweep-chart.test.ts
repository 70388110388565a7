import { expect, it } from 'vitest';
import { informativeStatistic } from './sweep-chart';

it.each([
  [{ rows: [50, 50], vocabulary: [1617, 1603], entropy: [3.7, 2.8] }, 'entropy'],
  [{ rows: [50, 50], vocabulary: [1617, 1603] }, 'vocabulary'],
  [{ rows: [50, 50], vocabulary: [16, 16] }, 'rows'],
])('of the statistics %j, a sweep first shows %s', (statistics, shown) => {
  const variants = [0, 1].map((variant) => ({
    figures: Object.entries(statistics).map(([id, values]) => ({ id, value: values[variant] })),
  }));
  expect(informativeStatistic(variants)).toBe(shown);
});
