/** How a trial's numbers are put into words. */
import { formatEstimate } from '../../engine/analysis/charts/series-values';
import { countOf, formatCount, formatDecimal } from '../../engine/settings/numbers';
import type { Estimate, ShareEstimate } from './estimates';

/** What would settle a question that the evidence leaves open: more runs, more edited facts, or more training. */
export type Need = 'runs' | 'facts' | 'steps';

export interface Verdict {
  readonly finding: string;
  /** The numbers, baselines and caveats that the finding should be read with. */
  readonly context: string;
  readonly needs?: Need;
}

/** Formats an accuracy as a percentage, without ever rounding it to 100% or 0%. */
export function formatAccuracy(share: number): string {
  const percent = 100 * share;
  if (percent > 99 && percent < 100) return `${Math.floor(10 * percent) / 10}%`;
  return percent > 0 && percent < 1 ? `${formatDecimal(percent, 1)}%` : `${Math.round(percent)}%`;
}

/** Writes a share as in `62% (48 to 75%)`, and any other number likewise. */
export function formatWithInterval({ value, interval }: Pick<Estimate, 'value' | 'interval'>, isShare = true): string {
  if (interval) return formatEstimate(value, interval, isShare);
  return isShare ? formatAccuracy(value) : formatDecimal(value);
}

/** A share with what it rests on, as in `62% (48 to 75%) of 50, over 3 runs`. */
export function describeShare(estimate: ShareEstimate): string {
  const { rows, byRun } = estimate;
  const over = byRun.length > 1 ? `, over ${countOf(byRun.length, 'run')}` : '';
  return `${formatWithInterval(estimate)} of ${formatCount(rows)}${over}`;
}

/** The size of a fall in a share, as in `30 points (12 to 48)`. */
export function describeFall({ value, interval: [low, high] }: ShareEstimate): string {
  const points = (change: number): string => formatDecimal(Math.round(-1000 * change) / 10 + 0, 2);
  return `${points(value)} points (${points(high)} to ${points(low)})`;
}

/** What the intervals of some number of runs speak of. */
export function describeIntervals(runs: number): string {
  return runs > 1
    ? `Brackets hold 95% intervals of the mean of ${runs} runs.`
    : 'Brackets hold 95% intervals for this one model; another seed may differ by more.';
}

/** Lowers a name's first letter for the middle of a sentence, unless the name is an abbreviation such as LoRA. */
export const inSentence = (name: string): string =>
  name.replace(/^[A-Z](?=[a-z-]+\b)/, (letter) => letter.toLowerCase());

export const capitalised = (text: string): string => text[0].toUpperCase() + text.slice(1);
