import { expect, it } from 'vitest';
import { learningRateAt } from './optimiser';

it('rises to the peak over a twentieth of the steps, and then falls to a tenth of it', () => {
  const rates = Array.from({ length: 200 }, (_, step) => learningRateAt(step, 200, 1));
  expect(rates.slice(0, 10)).toEqual([0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 1]);
  expect(rates.slice(9)).toEqual(rates.slice(9).toSorted((a, b) => b - a));
  expect(rates[104]).toBeCloseTo(0.55, 10);
  expect(rates[199]).toBeCloseTo(0.1, 10);
  expect(learningRateAt(0, 1, 1)).toBe(1);
});
