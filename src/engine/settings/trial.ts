import * as z from 'zod/mini';
import type { Problem } from './problem';
import { choice, decimal, optionalWholeNumber, structured, wholeNumber } from './setting';

const group = 'Trial';

export const trialSchema = z.strictObject(
  {
    model: choice({
      group,
      label: 'Model',
      help: "A causal transformer in Llama's layout.",
      options: ['transformer'],
      default: 'transformer',
    }),
    layers: wholeNumber({
      group,
      label: 'Layers',
      help: 'Blocks of attention and feed-forward.',
      default: 2,
      min: 1,
      max: 16,
    }),
    width: wholeNumber({ group, label: 'Width', help: 'Features of each token.', default: 64, min: 2, max: 1024 }),
    heads: wholeNumber({
      group,
      label: 'Heads',
      help: 'Each needs an even share of the width.',
      default: 4,
      min: 1,
      max: 32,
    }),
    steps: optionalWholeNumber({
      group,
      label: 'Steps',
      help: 'Updates; by default chosen from the design.',
      min: 1,
      max: 10_000_000,
    }),
    batch_size: optionalWholeNumber({
      group,
      label: 'Batch size',
      help: 'Rows in a step; by default fewer for long rows.',
      min: 1,
      max: 4096,
    }),
    learning_rate: decimal({
      group,
      label: 'Learning rate',
      help: 'At its peak, after the warm-up.',
      default: 0.003,
      min: 0,
      max: 1000,
    }),
    weight_decay: decimal({
      group,
      label: 'Weight decay',
      help: "AdamW's, on matrices only.",
      default: 0.01,
      min: 0,
      max: 100,
    }),
    seed: wholeNumber({
      group,
      label: 'Seed of the trial',
      help: 'Of the weights and the batches.',
      default: 0,
      min: 0,
      max: Number.MAX_SAFE_INTEGER,
    }),
  },
  'is not a group of settings',
);

export type TrialSettings = z.output<typeof trialSchema>;

export const TRIAL_SETTING = structured({
  group,
  label: 'Model and training',
  help: 'For trials only: no data file depends on these.',
  editor: 'trial',
  schema: trialSchema,
  read: (value) => value ?? {},
  default: trialSchema.parse({}),
  accepts: 'settings of a trial, such as {"steps": 1000}',
});

export function* trialProblems({ width, heads }: TrialSettings): Generator<Problem> {
  if (width % (2 * heads) === 0) return;
  yield {
    field: 'width',
    cause: `Rotary positions need an even number of features for each of the ${heads} heads.`,
    fix: `Use a multiple of ${2 * heads}, or change heads.`,
  };
}
