import fc from 'fast-check';
import { expect, it } from 'vitest';
import { sum } from '../testing/statistics';
import { apportion, shareOf, spreadBefore } from './share';

const upTo = (max) => fc.bigInt(1n, BigInt(max)).map(Number);

it('counts the ranks below a decimal share, free of floating-point error', () => {
  fc.assert(
    fc.property(fc.integer({ min: 0, max: 100 }), fc.oneof(upTo(200), upTo(1e12)), (percent, total) => {
      expect(shareOf(percent / 100, total)).toBe(Number((BigInt(percent) * BigInt(total) + 99n) / 100n));
    }),
    { numRuns: 5000 },
  );
  expect([shareOf(0.07, 100), shareOf(1 / 3, 9), shareOf(2 / 3, 3), shareOf(1e-9, 5)]).toEqual([7, 3, 2, 1]);
});

it('spreads exactly where the product passes 2^53', () => {
  fc.assert(
    fc.property(upTo(1e13), upTo(1e13), (amount, slots) => {
      expect(spreadBefore(slots, amount, slots)).toBe(amount);
      expect(spreadBefore(slots - 1, amount, slots)).toBe(amount - Math.ceil(amount / slots));
    }),
  );
});

it('apportions a total exactly, each part within 1 of its ideal', () => {
  fc.assert(
    fc.property(upTo(1e13), fc.array(fc.integer({ min: 1, max: 1000 }), { minLength: 1 }), (total, weights) => {
      const parts = apportion(total, weights);
      expect(sum(parts)).toBe(total);
      for (const [place, part] of parts.entries()) {
        expect(Math.abs(part - (total * weights[place]) / sum(weights))).toBeLessThanOrEqual(1.01);
      }
    }),
  );
});
