/** Estimates how long a design's trial will take, and offers a smaller copy of a design that is too large. */
import { sumOf } from '../../engine/arithmetic/sum';
import type { Design } from '../../engine/design/design';
import { isSweep, variantsOf } from '../../engine/design/sweep';
import type { Problem } from '../../engine/settings/problem';
import { type TrialPlan, trialPlanOf } from './plan';
import { PATIENCE_SECONDS, type ScaledDown, scaledDown } from './scale-down';

/** What to expect of a design's trial, or of one for each variant of its sweep. */
export interface TrialEstimate {
  /** The plan of the first trial. */
  readonly plan: TrialPlan;
  readonly trials: number;
  readonly seconds: number;
  /** Why one of the trials cannot run at all. */
  readonly problem?: Problem;
  readonly isTooLarge: boolean;
  readonly smaller?: ScaledDown;
}

export function trialEstimateOf(design: Design): TrialEstimate {
  const plans = (isSweep(design) ? variantsOf(design).map((variant) => variant.design) : [design]).map(trialPlanOf);
  const isTooLarge = plans.some(({ seconds, problem }) => problem || seconds > PATIENCE_SECONDS);
  return {
    plan: plans[0],
    trials: plans.length,
    seconds: sumOf(plans, ({ seconds }) => seconds),
    problem: plans.find(({ problem }) => problem)?.problem,
    isTooLarge,
    smaller: isTooLarge ? scaledDown(design) : undefined,
  };
}
