import { expect, it } from 'vitest';
import { chiSquaredScore, range, tally } from '../testing/statistics';
import { below, hash, streamOf, substream } from './hash';

it('gives every seed, name and index its own stream', () => {
  const seeds = [...range(50), 2 ** 32, 2 ** 32 + 1, Number.MAX_SAFE_INTEGER];
  const roots = seeds.flatMap((seed) => ['a', 'b', 'ab', 'ba', ''].map((name) => streamOf(seed, name)));
  const streams = roots.flatMap((root) => [root, substream(root, 0), substream(root, 1), substream(root, 2 ** 32)]);
  expect(new Set(streams.map((stream) => `${hash(stream, 0)} ${hash(stream, 1)}`)).size).toBe(streams.length);
});

it.each([
  ['the next counter', (counter) => below(streamOf(1, 'x'), counter + 1, 16)],
  ['the counter 2^32 later', (counter) => below(streamOf(1, 'x'), counter + 2 ** 32, 16)],
  ['the next seed', (counter) => below(streamOf(2, 'x'), counter, 16)],
  ['the next seed, one counter back', (counter) => below(streamOf(2, 'x'), counter - 1, 16)],
  ['another name', (counter) => below(streamOf(1, 'y'), counter, 16)],
])('makes a value independent of %s', (_, other) => {
  const pairs = tally(range(50_000), (index) => below(streamOf(1, 'x'), index + 1, 16) * 16 + other(index + 1));
  expect(Math.abs(chiSquaredScore(range(256).map((cell) => pairs.get(cell) ?? 0)))).toBeLessThan(4);
});
