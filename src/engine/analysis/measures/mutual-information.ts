/** Estimates the mutual information of two columns of values, and the level that it has by chance. */
import { sumOf } from '../../arithmetic/sum';
import { below, type Stream } from '../../random/hash';
import { countLogCount } from '../../random/portable-math';

export function tallyOf(values: Int32Array, size: number): Int32Array {
  const counts = new Int32Array(size);
  for (let place = 0; place < values.length; place++) counts[values[place]]++;
  return counts;
}

/** The same values in a random order, which show what chance alone gives a statistic. */
export function shuffled(values: Int32Array, stream: Stream): Int32Array {
  const result = new Int32Array(values.length);
  for (let place = 0; place < values.length; place++) {
    const swap = below(stream, place, place + 1);
    result[place] = result[swap];
    result[swap] = values[place];
  }
  return result;
}

/** The mean of some draws, and twice their standard deviation. */
export function bandOf(draws: readonly number[]): { mean: number; spread: number } {
  const mean = sumOf(draws) / draws.length;
  const squares = sumOf(draws, (draw) => (draw - mean) * (draw - mean));
  return { mean, spread: 2 * Math.sqrt(squares / (draws.length - 1)) };
}

/** One value in [0, size) for each row, with the rows grouped by value so that no size × size table is needed. */
export class CodedColumn {
  private readonly counts: Int32Array;
  private readonly rowsByValue: Int32Array;
  private readonly countLogCounts: number;

  constructor(
    readonly values: Int32Array,
    size: number,
  ) {
    this.counts = tallyOf(values, size);
    this.countLogCounts = sumOf(this.counts, (count) => countLogCount(count));
    const next = new Int32Array(size);
    for (let value = 1; value < size; value++) next[value] = next[value - 1] + this.counts[value - 1];
    this.rowsByValue = new Int32Array(values.length);
    for (let row = 0; row < values.length; row++) this.rowsByValue[next[values[row]]++] = row;
  }

  shuffled(stream: Stream): CodedColumn {
    return new CodedColumn(shuffled(this.values, stream), this.counts.length);
  }

  /** The plug-in estimate H(this) + H(other) - H(both), in bits. */
  mutualInformation(other: CodedColumn): number {
    const { rowsByValue } = this;
    const together = new Int32Array(other.counts.length);
    let joint = 0;
    let start = 0;
    for (const count of this.counts) {
      for (let place = start; place < start + count; place++) together[other.values[rowsByValue[place]]]++;
      for (let place = start; place < start + count; place++) {
        const value = other.values[rowsByValue[place]];
        joint += countLogCount(together[value]);
        together[value] = 0;
      }
      start += count;
    }
    const rows = rowsByValue.length;
    return Math.max(0, (countLogCount(rows) + joint - this.countLogCounts - other.countLogCounts) / rows);
  }
}
