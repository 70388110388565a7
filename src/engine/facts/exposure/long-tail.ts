/** Shares a number of repeats among subjects by Zipf's law, with an exact total. */
import { exp, log } from '../../random/portable-math';
import { apportion } from '../../random/share';

/** A number of subjects or facts that are each stated equally often. */
export interface Step {
  readonly size: number;
  readonly repeats: number;
}

/** Ranks within this share of each other have one weight, so that 50 million subjects need only some 1,400 weights. */
const BIN_SHARE = 0.01;

function binsOf(subjects: number, exponent: number): { size: number; weight: number }[] {
  const bins = [];
  for (let rank = 1; rank <= subjects; rank += bins[bins.length - 1].size) {
    const size = Math.min(subjects + 1 - rank, Math.max(1, Math.floor(rank * BIN_SHARE)));
    bins.push({ size, weight: exp(-exponent * log(rank + (size - 1) / 2)) });
  }
  return bins;
}

/**
 * Repeats in proportion to 1 / rank^exponent, but at least 1, with a mean of exactly `mean`. The steps have the most
 * repeats first.
 */
export function longTail(subjects: number, mean: number, exponent: number): Step[] {
  if (mean === 1) return [{ size: subjects, repeats: 1 }];
  const bins = binsOf(subjects, exponent);
  // The head is the longest run of bins that get 1 or more, out of what the tail leaves when each of it has taken 1.
  let [scale, headWeight, tail] = [0, 0, subjects];
  for (const { size, weight } of bins) {
    headWeight += size * weight;
    tail -= size;
    const candidate = (subjects * mean - tail) / headWeight;
    if (candidate * weight < 1) break;
    scale = candidate;
  }
  const further = apportion(
    subjects * (mean - 1),
    bins.map(({ size, weight }) => size * Math.max(0, scale * weight - 1)),
  );
  const sizes = new Map<number, number>();
  const add = (repeats: number, size: number): unknown =>
    size > 0 && sizes.set(repeats, (sizes.get(repeats) ?? 0) + size);
  for (const [place, { size }] of bins.entries()) {
    const spare = further[place] % size;
    const repeats = 1 + (further[place] - spare) / size;
    add(repeats + 1, spare);
    add(repeats, size - spare);
  }
  return Array.from(sizes, ([repeats, size]) => ({ size, repeats })).sort((a, b) => b.repeats - a.repeats);
}
