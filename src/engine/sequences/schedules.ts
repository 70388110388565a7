/** The KL-weight and free-bits schedules of the Free Transformer's training examples. */

import type * as z from 'zod/mini';
import { sumOf } from '../arithmetic/sum';
import { cos, exp, log } from '../random/portable-math';
import type { Problem } from '../settings/problem';
import { choice, decimal, wholeNumber } from '../settings/setting-types';
import { SEQUENCE_LIMITS } from './limits';

const group = 'Schedules';
const weight = { group, min: 0, max: 1000, slider: { min: 0, max: 1, step: 0.01 } };
const bits = { group, min: 0, max: 1000, slider: { min: 0, max: 4, step: 0.05 } };
const steps = { group, min: 1, max: SEQUENCE_LIMITS.steps, slider: { min: 100, max: 100_000 } };

export const SCHEDULE_SETTINGS = {
  schedule_type: choice({
    group,
    label: 'KL annealing',
    help: "How the weight of a latent's KL loss moves from its first value to its last.",
    options: ['linear', 'cosine', 'exponential'],
    default: 'linear',
  }),
  initial_weight: decimal({ ...weight, label: 'First KL weight', help: 'The KL weight at step 0.', default: 0 }),
  final_weight: decimal({ ...weight, label: 'Last KL weight', help: 'The KL weight once annealing ends.', default: 1 }),
  annealing_steps: wholeNumber({
    ...steps,
    label: 'Annealing steps',
    help: 'How many steps it takes to reach the last KL weight.',
    default: 10_000,
  }),
  initial_bits: decimal({
    ...bits,
    label: 'First free bits',
    help: 'How much KL goes unpunished at step 0, in nats.',
    default: 2,
  }),
  final_bits: decimal({
    ...bits,
    label: 'Last free bits',
    help: 'How much KL goes unpunished once the schedule ends, in nats.',
    default: 0.5,
  }),
  schedule_steps: wholeNumber({
    ...steps,
    label: 'Free-bits steps',
    help: 'How many steps it takes to reach the last free bits.',
    default: 8000,
  }),
};

export type Schedules = z.output<z.ZodMiniObject<typeof SCHEDULE_SETTINGS>>;

export function* scheduleProblems(schedules: Schedules): Generator<Problem> {
  if (schedules.schedule_type !== 'exponential') return;
  for (const field of ['initial_weight', 'final_weight'] as const) {
    if (schedules[field] > 0) continue;
    const cause =
      'Exponential annealing multiplies the weight by the same factor at each step, so it can neither leave nor reach 0.';
    yield { field, cause, fix: 'Use a small weight such as 0.001, or a linear or cosine schedule_type.' };
  }
}

export function klWeightAt(schedules: Schedules, step: number): number {
  const { initial_weight: first, final_weight: last, schedule_type } = schedules;
  const progress = step / schedules.annealing_steps;
  if (progress >= 1) return last;
  if (schedule_type === 'exponential') return exp(log(first) + progress * (log(last) - log(first)));
  return first + (last - first) * (schedule_type === 'cosine' ? (1 - cos(Math.PI * progress)) / 2 : progress);
}

export function freeBitsAt({ initial_bits, final_bits, schedule_steps }: Schedules, step: number): number {
  return initial_bits + Math.min(1, step / schedule_steps) * (final_bits - initial_bits);
}

/** Whether any setting of the schedules differs from its default. */
export function setsSchedules(schedules: Schedules): boolean {
  return Object.entries(SCHEDULE_SETTINGS).some(
    ([key, setting]) => schedules[key as keyof Schedules] !== setting.parse(undefined),
  );
}

/** The schedules for a run of `steps` steps. A schedule that would outlast the run is shortened to end with it. */
export function fittedSchedules(schedules: Schedules, steps: number): Schedules {
  const { schedule_type, initial_weight, final_weight, initial_bits, final_bits } = schedules;
  return {
    schedule_type,
    initial_weight,
    final_weight,
    annealing_steps: Math.min(steps, schedules.annealing_steps),
    initial_bits,
    final_bits,
    schedule_steps: Math.min(steps, schedules.schedule_steps),
  };
}

const ADAPTIVE = { window: 100, lowKl: 0.1, highKl: 2, change: 0.5 };

/** The rule of `Schedules.free_bits` in `loader.py`. `kls` has the KL of each step before this one. */
export function adaptedFreeBitsAt(schedules: Schedules, kls: readonly number[]): number {
  const { window, lowKl, highKl, change } = ADAPTIVE;
  const scheduled = freeBitsAt(schedules, kls.length);
  if (kls.length <= window) return scheduled;
  const recent = sumOf(kls.slice(-window)) / window;
  if (recent < lowKl) return Math.min(schedules.initial_bits, scheduled + change);
  return recent > highKl ? Math.max(schedules.final_bits, scheduled - change) : scheduled;
}
