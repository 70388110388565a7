import fc from 'fast-check';
import { expect, it } from 'vitest';
import { excerptOf } from './excerpt';

it('covers a row without holes, shows both ends of each span, and fits where that can', () => {
  const spans = fc.array(fc.tuple(fc.nat(180), fc.integer({ min: 1, max: 20 })), { minLength: 1, maxLength: 4 });
  fc.assert(
    fc.property(spans, fc.integer({ min: 25, max: 250 }), (drawn, room) => {
      const cells = excerptOf(
        200,
        drawn.map(([start, length]) => [start, start + length]),
        room,
      );
      expect([0, ...cells.map(([, end]) => end)]).toEqual([...cells.map(([start]) => start), 200]);
      for (const position of drawn.flatMap(([start, length]) => [start, start + length - 1]))
        expect(cells).toContainEqual([position, position + 1]);
      expect(cells.length).toBeLessThanOrEqual(room);
      expect(cells.length === 200).toBe(room >= 200);
    }),
  );
});
