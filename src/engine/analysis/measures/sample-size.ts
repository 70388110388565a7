/** Decides how many rows of a split an analysis samples. */
import type { Split } from '../../sequences/dataset';

/** Custom code is many times slower than a built-in generator, so its samples have only this share of the tokens. */
const CUSTOM_SAMPLE_SHARE = 1 / 8;

export interface SampleSize {
  readonly tokens: number;
  readonly rows: number;
}

/** How many of a split's first rows fit a sample, or a share of one. */
export function sampledRows({ design, rows, width }: Split, size: SampleSize, share = 1): number {
  const tokens = size.tokens * (design.generator === 'custom' ? CUSTOM_SAMPLE_SHARE : 1);
  return Math.min(rows, Math.ceil(share * Math.min(size.rows, tokens / width)));
}
