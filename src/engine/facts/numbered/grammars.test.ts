import { expect, it } from 'vitest';
import { filesOf } from '../../testing/bundle';
import { readerOf } from '../../testing/facts-reader';
import { chiSquaredScore, range, tally } from '../../testing/statistics';

const read = (settings) =>
  readerOf(filesOf({ subjects: 10, relationships: 2, objects: 5, shuffle: true, ...settings }));
const shapesOf = (sentences) => new Set(sentences.map(({ shape }) => shape));

it("writes Behemoth's four word orders and its question", () => {
  const { sentences, probes } = read({ repeats: 5, inversion_frac: 0.5, questions_frac: 0.5 });
  const question = 'QQ WQ1 r WQ2 s WQ3 WQ4 AA o';
  expect(shapesOf(sentences)).toEqual(
    new Set(['s W0 W1 r W2 o', 's W0 o W3 W4 r', 'o W5 s W8 r', 'W9 r W7 s W5 o', question]),
  );
  expect(shapesOf(probes('validations/sro.txt'))).toEqual(new Set(['s W0 W1 r W2 o']));
  expect(shapesOf(probes('validations/rso.txt'))).toEqual(new Set(['W9 r W7 s W5 o']));
  expect(shapesOf(probes('questions/default.txt'))).toEqual(new Set([question]));
});

it('pads each part with its own filler, 1 to 3 times before and 0 to 3 after, in all ways equally', () => {
  const { sentences, probes } = read({ subjects: 12, repeats: 144, phrase_creator: 'simplerepeats' });
  const shapes = tally(sentences, ({ shape }) => shape);
  expect([...shapes.values()]).toEqual(range(1728).map(() => 2));
  const padded = /^(WS ){1,3}s( WS){0,3} (WR ){1,3}r( WR){0,3} (WO ){1,3}o( WO){0,3}$/;
  expect([...shapes.keys()].filter((shape) => !padded.test(shape))).toEqual([]);
  expect(shapesOf(probes('validations/si2_sj0_ri1_rj3_oi_2.txt'))).toEqual(new Set(['WS WS s WR r WR WR WR WO WO o']));
});

it('puts 1 to 5 of 1,000 fillers before each part, each further one with probability 0.4', () => {
  const { sentences } = read({ repeats: 1000, phrase_creator: 'nonsense', inversion_frac: 0.3 });
  const gaps = sentences.map(({ shape }) => shape.split(/ [sro]\b ?/, 3).map((fillers) => fillers.split(' ')));
  for (const place of range(3)) {
    const lengths = tally(gaps, (fillers) => fillers[place].length);
    expect([...lengths.keys()].sort()).toEqual([1, 2, 3, 4, 5]);
    for (const [length, count] of lengths) {
      expect(count / sentences.length).toBeCloseTo(0.4 ** (length - 1) * (length < 5 ? 0.6 : 1), 2);
    }
  }
  const fillers = tally(gaps.flat(2));
  expect(fillers.size).toBe(1000);
  expect(chiSquaredScore([...fillers.values()])).toBeLessThan(4);
});
