/** Measures a single row: its length, entropy, coherence and complexity. */
import { countLogCount, log2 } from '../random/portable-math';

/**
 * The measures that can be written into a row's record, and that stages select by. Fractions are rounded to 6 decimals.
 */
export interface Features {
  readonly length: number;
  readonly unique_tokens: number;
  /** The share of tokens that equal the one before: the local coherence. */
  readonly repetition_ratio: number;
  /** The entropy of the row's token frequencies, in bits. */
  readonly entropy: number;
  /** Entropy as a share of the most that this length and vocabulary allow. */
  readonly complexity: number;
}

/** IDs up to here are counted in an array; others, which only a user's file has, are renumbered first. */
export const DENSE_IDS = 16_777_216;

function renumbered(tokens: Int32Array): Int32Array {
  const numbers = new Map<number, number>();
  return tokens.map((token) => {
    if (!numbers.has(token)) numbers.set(token, numbers.size);
    return numbers.get(token) ?? 0;
  });
}

const rounded = (value: number): number => Math.round(value * 1e6) / 1e6;

/** The measures of one row at a time, by the formulas of the Free Transformer guides. */
export class RowMeter {
  length = 0;
  unique = 0;
  /** The share of tokens that equal the one before, or NaN for fewer than two tokens. */
  localCoherence = 0;
  /** The share of the commonest token, or NaN for an empty row. */
  globalCoherence = 0;
  entropy = 0;
  lowestToken = 0;
  highestToken = 0;
  private counts = new Int32Array(1024);

  measure(row: Int32Array): this {
    const { length } = row;
    let lowest = length > 0 ? row[0] : 0;
    let highest = lowest;
    let repeats = 0;
    for (let place = 1; place < length; place++) {
      const token = row[place];
      if (token < lowest) lowest = token;
      if (token > highest) highest = token;
      if (token === row[place - 1]) repeats++;
    }
    const isDense = lowest >= 0 && highest < DENSE_IDS;
    const tokens = isDense ? row : renumbered(row);
    const bound = isDense ? highest + 1 : length;
    if (bound > this.counts.length) this.counts = new Int32Array(2 * bound);

    const { counts } = this;
    for (let place = 0; place < length; place++) counts[tokens[place]]++;
    let unique = 0;
    let most = 1;
    let countLogCounts = 0;
    for (let place = 0; place < length; place++) {
      const count = counts[tokens[place]];
      counts[tokens[place]] = 0;
      if (count > 0) unique++;
      if (count > most) most = count;
      if (count > 1) countLogCounts += countLogCount(count);
    }

    this.length = length;
    this.unique = unique;
    this.localCoherence = length > 1 ? repeats / (length - 1) : Number.NaN;
    this.globalCoherence = length > 0 ? most / length : Number.NaN;
    this.entropy = length > 0 ? (countLogCount(length) - countLogCounts) / length : 0;
    this.lowestToken = lowest;
    this.highestToken = highest;
    return this;
  }

  features(vocabSize: number): Features {
    const possible = Math.min(this.length, vocabSize);
    return {
      length: this.length,
      unique_tokens: this.unique,
      repetition_ratio: rounded(this.localCoherence || 0),
      entropy: rounded(this.entropy),
      complexity: possible > 1 ? rounded(this.entropy / log2(possible)) : 0,
    };
  }
}
