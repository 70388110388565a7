import { expect, it } from 'vitest';
import { learningRateAt } from './optimiser';

it('rises to the peak over a twentieth of the steps, holds it, and falls over the last three tenths', () => {
  const rates = Array.from({ length: 200 }, (_, step) => learningRateAt(step, 200, 1));
  expect(rates.slice(0, 10)).toEqual([0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 1]);
  expect(new Set(rates.slice(9, 141))).toEqual(new Set([1]));
  expect([rates[170], rates[199]]).toEqual([0.5, 1 / 60]);
  expect(learningRateAt(0, 1, 0.003)).toBe(0.003);
  expect(learningRateAt(300, 200, 1)).toBe(0);
});
