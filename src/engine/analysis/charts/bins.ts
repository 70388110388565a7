/** The values along a chart's axis: every index, bins of neighbours, or ranks on a logarithmic scale. */

export function indexesUpTo(length: number): number[] {
  return Array.from({ length }, (_, index) => index);
}

export interface Bins {
  /** `7`, or `0–19` where a bin holds several indexes. */
  readonly labels: (string | number)[];
  readonly width: number;
  /** The mean value of each bin. */
  means(values: ArrayLike<number>): number[];
}

/** Groups the indexes of [0, size) into at most `most` bins of neighbours. */
export function binsOf(size: number, most: number): Bins {
  const width = Math.ceil(size / most);
  const bounds = indexesUpTo(Math.ceil(size / width)).map((bin) => [bin * width, Math.min(size, (bin + 1) * width)]);
  return {
    width,
    labels: bounds.map(([start, end]) => (end - start > 1 ? `${start}–${end - 1}` : start)),
    means: (values) =>
      bounds.map(([start, end]) => {
        let sum = 0;
        for (let index = start; index < end; index++) sum += values[index];
        return sum / (end - start);
      }),
  };
}

/** Ranks from 1 to `last` that lie evenly on a logarithmic axis. */
export function logSpacedRanks(last: number): number[] {
  const ranks: number[] = [];
  for (let rank = 1; rank < last; rank = Math.ceil(rank * 1.08)) ranks.push(rank);
  return [...ranks, last];
}
