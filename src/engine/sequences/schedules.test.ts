import { expect, it } from 'vitest';
import { adaptedFreeBitsAt, fittedSchedules, freeBitsAt, klWeightAt } from './schedules';

const SCHEDULES = {
  initial_weight: 0.01,
  final_weight: 0.5,
  annealing_steps: 200,
  initial_bits: 2,
  final_bits: 0.5,
  schedule_steps: 100,
};

it.each([
  ['linear', (progress) => 0.01 + progress * 0.49],
  ['cosine', (progress) => 0.01 + 0.245 * (1 - Math.cos(progress * Math.PI))],
  ['exponential', (progress) => 0.01 * 50 ** progress],
])('anneals the KL weight by the %s formula, then holds it', (schedule_type, formula) => {
  for (const step of [0, 1, 50, 199, 200, 999]) {
    expect(klWeightAt({ ...SCHEDULES, schedule_type }, step)).toBeCloseTo(formula(Math.min(1, step / 200)), 12);
  }
});

it('lowers free bits in a line, then holds them', () => {
  expect([0, 50, 100, 500].map((step) => freeBitsAt(SCHEDULES, step))).toEqual([2, 1.25, 0.5, 0.5]);
});

it('ends each schedule with a run that it would outlast', () => {
  expect(fittedSchedules(SCHEDULES, 150)).toEqual({ ...SCHEDULES, annealing_steps: 150 });
});

it.each([
  [0.05, 100, 1.5],
  [0.05, 150, 1.75],
  [1, 150, 1.25],
  [3, 150, 0.75],
  [3, 270, 0.5],
])('with a KL of %d for %d steps, adapts the free bits to %d', (kl, steps, expected) => {
  expect(adaptedFreeBitsAt({ ...SCHEDULES, schedule_steps: 300 }, Array(steps).fill(kl))).toBeCloseTo(expected, 12);
});
