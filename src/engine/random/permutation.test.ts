import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { slowIt } from '../testing/effort';
import { chiSquaredScore, range, tally } from '../testing/statistics';
import { streamOf } from './hash';
import { Permutation } from './permutation';

const permutation = (seed, size) => new Permutation(streamOf(seed, 'test'), size);
const HUGE = [2 ** 32 - 1, 2 ** 32 + 1, 10 ** 12 + 39, 10 ** 13, 2 ** 52];

describe('a permutation', () => {
  it('is a bijection on every small range', () => {
    for (const size of [...range(300).slice(1), 4096, 4097, 65_537]) {
      const shuffle = permutation(size, size);
      const values = range(size).map((index) => shuffle.at(index));
      expect(values.toSorted((a, b) => a - b)).toEqual(range(size));
      expect(values.map((value) => shuffle.indexOf(value))).toEqual(range(size));
    }
  });

  it.each(HUGE)('stays in range and has an inverse for size %i', (size) => {
    const indexes = fc.oneof(fc.constantFrom(0, size - 1), fc.bigInt(0n, BigInt(size - 1)).map(Number));
    fc.assert(
      fc.property(fc.nat(), indexes, (seed, index) => {
        const shuffle = permutation(seed, size);
        const value = shuffle.at(index);
        expect(Number.isInteger(value) && value >= 0 && value < size).toBe(true);
        expect(shuffle.indexOf(value)).toBe(index);
        expect(shuffle.at(shuffle.indexOf(index))).toBe(index);
      }),
      { numRuns: 500 },
    );
  });

  slowIt.each([
    [2, 2],
    [3, 6],
    [4, 24],
    [5, 120],
    [6, 720],
  ])('gives all orders of %i things equally often', (size, orders) => {
    const seen = tally(range(40_000), (seed) => {
      const shuffle = permutation(seed, size);
      return String(range(size).map((index) => shuffle.at(index)));
    });
    expect(seen.size).toBe(orders);
    expect(chiSquaredScore([...seen.values()])).toBeLessThan(4);
  });

  slowIt.each([9, 65, 100])('sends two neighbours to independent places among %i', (size) => {
    const seen = tally(range(size * size * 20), (seed) => {
      const shuffle = permutation(seed, size);
      return shuffle.at(0) * size + shuffle.at(1);
    });
    expect(seen.size).toBe(size * (size - 1));
    expect(chiSquaredScore([...seen.values()])).toBeLessThan(4);
  });

  slowIt.each([100_003, 6_000_000, ...HUGE])(
    'mixes high and low digits of neighbouring indexes for size %i',
    (size) => {
      const shuffle = permutation(7, size);
      const start = Math.max(0, size - 2 ** 31);
      const values = range(40_001).map((offset) => shuffle.at(start + offset));
      const high = (value) => Math.floor((value / size) * 16);
      const low = (value) => value % 16;
      for (const [ofOne, ofNext] of [
        [high, high],
        [low, low],
        [high, low],
      ]) {
        const pairs = tally(range(40_000), (offset) => ofOne(values[offset]) * 16 + ofNext(values[offset + 1]));
        expect(chiSquaredScore(range(256).map((cell) => pairs.get(cell) ?? 0))).toBeLessThan(4);
      }
    },
  );

  it('treats indexes that differ only past bit 32 as unrelated', () => {
    const shuffle = permutation(3, 10 ** 13);
    const gaps = tally(range(2000), (index) => (shuffle.at(index + 2 ** 32) - shuffle.at(index) + 10 ** 13) % 16);
    expect(chiSquaredScore(range(16).map((gap) => gaps.get(gap) ?? 0))).toBeLessThan(4);
  });
});

slowIt.each([5, 1000, 6_000_000, 5_000_000_000])(
  'a much used permutation of %i gives what a fresh one does',
  (size) => {
    const fresh = () => new Permutation(streamOf(1, 'table'), size);
    const used = fresh();
    for (let call = 0; call < 200_000; call++) used.at(call % size);
    const indexes = Array.from({ length: 200 }, (_, step) => Math.floor(((size - 1) * step) / 199));
    expect(indexes.map((index) => used.at(index))).toEqual(indexes.map((index) => fresh().at(index)));
  },
);
