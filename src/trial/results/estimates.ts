/** Shares and changes with their 95% intervals, over the probes of one run or over several runs. */
import {
  type Interval,
  meanChangeInterval,
  meanInterval,
  meanShareInterval,
} from '../../engine/analysis/measures/intervals';
import { sumOf } from '../../engine/arithmetic/sum';
import { type Result, resultBefore, resultOf, type Scored } from './report';

export interface Estimate {
  /** The mean over the runs. */
  readonly value: number;
  /** A number that is not a share has none for a single run. */
  readonly interval?: Interval;
  readonly byRun: readonly number[];
}

export interface ShareEstimate extends Estimate {
  readonly interval: Interval;
  /** The number of rows that each run was tested on. */
  readonly rows: number;
}

/** The measures of a result that are shares of its probes. */
export type ShareKey = 'accuracy' | 'among_objects' | 'refusals' | 'old_answers' | 'broken' | 'lost';

type Runs = Pick<Scored, 'results' | 'runs'>;
type OneRun = Pick<Scored, 'results'>;

export const runsOf = (scored: Runs): readonly OneRun[] => scored.runs ?? [scored];

const meanOf = (values: readonly number[]): number => sumOf(values) / values.length;
const rowsOf = (results: readonly Result[]): number => sumOf(results, ({ rows }) => rows);

/** For each run, the mean over some sets of a number, weighted by their rows. */
function byRunOf(scored: Runs, results: readonly Result[], numberOf: (own: Result, run: OneRun) => number): number[] {
  const weighted = (run: OneRun) =>
    sumOf(results, ({ phase, set, rows }) => rows * numberOf(resultOf(run, phase, set) as Result, run));
  return runsOf(scored).map((run) => weighted(run) / rowsOf(results));
}

/** A share of the probes of some results, taken together. */
export function shareEstimate(scored: Runs, results: readonly Result[], key: ShareKey = 'accuracy'): ShareEstimate {
  const byRun = byRunOf(scored, results, (own) => own[key] ?? 0);
  const size = results.length * meanOf(runsOf(scored).map((run) => meanOf(sizesIn(run, results))));
  const interval = meanShareInterval(
    byRun.map((share) => share * size),
    size,
  );
  return { value: meanOf(byRun), interval, byRun, rows: rowsOf(results) };
}

function sizesIn(run: OneRun, results: readonly Result[]): number[] {
  return results.map(({ phase, set, rows }) => resultOf(run, phase, set)?.effective_answers ?? rows);
}

/** The change in accuracy over an edit, for some of its results, taken together. */
export function changeEstimate(scored: Runs, results: readonly Result[]): ShareEstimate {
  // A file that does not pair the probes gives only the net change, which then stands for the probes that changed.
  const net = (own: Result, run: OneRun) => own.accuracy - (resultBefore(run, own)?.accuracy ?? 0);
  const gains = byRunOf(scored, results, (own, run) => own.gained ?? Math.max(0, net(own, run)));
  const losses = byRunOf(scored, results, (own, run) => own.lost ?? Math.max(0, -net(own, run)));
  const rows = rowsOf(results);
  const counts = gains.map((gain, run) => ({ gained: gain * rows, lost: losses[run] * rows }));
  const byRun = gains.map((gain, run) => gain - losses[run]);
  return { value: meanOf(byRun), interval: meanChangeInterval(counts, rows), byRun, rows };
}

/** The mean of any number that each run has. */
export function numberEstimate(byRun: readonly number[]): Estimate {
  return { value: meanOf(byRun), interval: meanInterval(byRun), byRun };
}

/** A loss of some results, taken together. */
export function lossEstimate(scored: Runs, results: readonly Result[], key: 'loss' | 'elbo' | 'kl' = 'loss'): Estimate {
  return numberEstimate(byRunOf(scored, results, (own) => own[key] ?? 0));
}
