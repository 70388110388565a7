/** What experiments are compared on: the number that answers each one's own question, and the runs that it rests on. */
import { sumOf } from '../../engine/arithmetic/sum';
import { formatDecimal } from '../../engine/settings/numbers';
import type { Experiment } from '../experiment/experiment';
import { type Estimate, runsOf } from './estimates';
import { quantitiesOf } from './quantities';
import { sweepQuantities } from './sweep-lead';
import { describeVariant } from './variant-names';
import { formatAccuracy, formatWithInterval } from './wording';

export interface ExperimentAnswer {
  readonly label: string;
  readonly isShare: boolean;
  /** The answer with its interval. For a sweep it is the range of its variants' answers. */
  readonly text: string;
  /** The answer of each variant that has one. */
  readonly estimates: readonly (Estimate & { readonly variant: string })[];
}

/** It is undefined until a run has finished. */
export function experimentAnswerOf(experiment: Experiment): ExperimentAnswer | undefined {
  const [asked] = sweepQuantities(experiment);
  const found = experiment.variants.flatMap((variant) => {
    const quantity = variant.report?.isOver && quantitiesOf(variant.report).find(({ id }) => id === asked?.id);
    return quantity ? { ...quantity, variant: describeVariant(variant) } : [];
  });
  if (found.length === 0) return undefined;
  const [{ label, isShare, estimate }] = found;
  const values = found.map((quantity) => quantity.estimate.value);
  const format = (value: number): string => (isShare ? formatAccuracy(value) : formatDecimal(value));
  const [lowest, highest] = [format(Math.min(...values)), format(Math.max(...values))];
  const range = lowest === highest ? `${lowest} in every variant` : `${lowest} to ${highest} by variant`;
  return {
    label,
    isShare,
    text: found.length > 1 ? range : formatWithInterval(estimate, isShare),
    estimates: found.map((quantity) => ({ ...quantity.estimate, variant: quantity.variant })),
  };
}

/** How many runs of all variants were planned, have finished and have failed. */
export function runCountsOf({ variants }: Experiment): { planned: number; finished: number; failed: number } {
  return {
    planned: sumOf(variants, ({ design }) => design.trial.runs),
    finished: sumOf(variants, ({ report }) => (report?.isOver ? runsOf(report).length : 0)),
    failed: sumOf(variants, ({ failures }) => failures.length),
  };
}
