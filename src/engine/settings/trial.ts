/** The settings of a trial: the model and how it is trained. No data file depends on them. */
import * as z from 'zod/mini';
import type { Problem } from './problem';
import { isOneOf, isSet, type Requirement } from './setting';
import { choice, decimal, optionalWholeNumber, structured, toggle, wholeNumber } from './setting-types';

const group = 'Trial';

export const MAX_LAYERS = 16;

const isFree = isOneOf('model', 'free_transformer');
const latentOptions = { group, needs: isFree };
const lossWeight = { ...latentOptions, default: 0, min: 0, max: 1000, slider: { min: 0, max: 1, step: 0.01 } };

const isPlain = isOneOf('model', 'transformer');

function both(first: Requirement, { key, description, holds }: Requirement): Requirement {
  return {
    key,
    description: `${first.description}, and ${description}`,
    holds: (values) => first.holds(values) && holds(values),
  };
}

const MIXER_SETTINGS = {
  mixer: choice({
    group,
    needs: isPlain,
    label: 'Mixer',
    help: 'How a token reads the tokens before it.',
    options: ['attention', 'delta'],
    optionLabels: { delta: 'Delta rule' },
    optionHelp: {
      attention: 'Each token looks at all the earlier ones.',
      delta: 'Each token corrects a memory of a fixed size, and then reads it.',
    },
    default: 'attention',
  }),
  convolution: toggle({
    group,
    needs: isPlain,
    label: 'Canon layers',
    help: 'Short convolutions mix each token with the three before it.',
  }),
  window: wholeNumber({
    group,
    needs: both(isPlain, isOneOf('mixer', 'attention')),
    label: 'Window',
    help: 'How many of the latest tokens attention reads, with its own. At 0 it reads the whole row.',
    default: 0,
    min: 0,
    max: 1_000_000,
  }),
};

const LATENT_SETTINGS = {
  latent_dim: wholeNumber({
    ...latentOptions,
    label: 'Latent bits',
    help: 'The size of the latent code at each position.',
    default: 4,
    min: 1,
    max: 16,
  }),
  encoder: choice({
    ...latentOptions,
    label: 'Encoder',
    help: 'The network that reads the whole row to choose the bits.',
    options: ['per_token', 'hierarchical'],
    default: 'per_token',
  }),
  injection: choice({
    ...latentOptions,
    label: 'Injection',
    help: 'How the latent enters the second half of the model.',
    options: ['add', 'cross_attention', 'multi_level'],
    default: 'add',
  }),
  num_injection_levels: wholeNumber({
    group,
    needs: both(isFree, isOneOf('injection', 'multi_level')),
    label: 'Injection levels',
    help: 'How many gated projections of the latent each position mixes.',
    default: 3,
    min: 1,
    max: 8,
  }),
  diversity_weight: decimal({
    ...lossWeight,
    label: 'Diversity weight',
    help: "Pushes the plans of a batch's rows apart.",
  }),
  consistency_weight: decimal({
    ...lossWeight,
    label: 'Consistency weight',
    help: 'Draws together the plans of rows that start alike.',
  }),
  sparsity_weight: decimal({
    ...lossWeight,
    label: 'Sparsity weight',
    help: "Pushes each bit's chance towards 0 or 1.",
  }),
  adversarial_weight: decimal({
    ...lossWeight,
    label: 'Adversarial weight',
    help: "The weight of a discriminator that judges the model's continuations.",
  }),
  disc_learning_rate: decimal({
    group,
    needs: both(isFree, isSet('adversarial_weight')),
    label: "Discriminator's rate",
    help: "The discriminator's highest learning rate.",
    default: 0.001,
    min: 0,
    max: 1000,
  }),
};

export const trialSchema = z.strictObject(
  {
    model: choice({
      group,
      label: 'Model',
      help: "A causal transformer in Llama's layout, or a Free Transformer, which also has a latent variable.",
      options: ['transformer', 'free_transformer'],
      optionLabels: { free_transformer: 'Free Transformer' },
      default: 'transformer',
    }),
    runs: wholeNumber({
      group,
      label: 'Runs',
      help: 'How many models are trained, each with its own seed, to tell a finding from noise.',
      default: 1,
      min: 1,
      max: 32,
    }),
    layers: wholeNumber({
      group,
      label: 'Layers',
      help: 'How many blocks the model has, each with a mixer and a feed-forward layer.',
      default: 2,
      min: 1,
      max: MAX_LAYERS,
    }),
    width: wholeNumber({
      group,
      label: 'Width',
      help: 'How many features each token has inside the model.',
      default: 64,
      min: 2,
      max: 1024,
    }),
    heads: wholeNumber({
      group,
      label: 'Heads',
      help: 'How many heads share the width. Each needs an even number of features.',
      default: 4,
      min: 1,
      max: 32,
    }),
    ...MIXER_SETTINGS,
    steps: optionalWholeNumber({
      group,
      label: 'Steps',
      help: 'How many updates training makes. By default the design decides.',
      min: 1,
      max: 10_000_000,
    }),
    batch_size: optionalWholeNumber({
      group,
      label: 'Batch size',
      help: 'How many rows a step reads. By default, longer rows make it smaller.',
      min: 1,
      max: 4096,
    }),
    curriculum: choice({
      group,
      needs: {
        key: 'stages',
        description: 'the design has stages',
        holds: ({ stages }) => Array.isArray(stages) && stages.length > 0,
      },
      label: 'Order of training',
      help: 'Whether training follows the stages, or reads all training rows in a random order.',
      options: ['stages', 'none'],
      optionLabels: { stages: 'Stages in order', none: 'All rows shuffled' },
      default: 'stages',
    }),
    learning_rate: decimal({
      group,
      label: 'Learning rate',
      help: 'The highest rate, which is reached after the warm-up.',
      default: 0.003,
      min: 0,
      max: 1000,
    }),
    weight_decay: decimal({
      group,
      label: 'Weight decay',
      help: 'How strongly AdamW shrinks the matrices.',
      default: 0.01,
      min: 0,
      max: 100,
    }),
    seed: wholeNumber({
      group,
      label: 'Seed of the trial',
      help: 'It decides the first weights, the order of the rows and all sampling.',
      default: 0,
      min: 0,
      max: Number.MAX_SAFE_INTEGER,
    }),
    ...LATENT_SETTINGS,
  },
  'is not a group of settings',
);

export type TrialSettings = z.output<typeof trialSchema>;

export const TRIAL_SETTING = structured({
  group,
  label: 'Model and training',
  help: 'For trials only: no data file depends on these.',
  changesNoData: true,
  editor: 'trial',
  schema: trialSchema,
  read: (value) => value ?? {},
  default: trialSchema.parse({}),
  accepts: 'settings of a trial, such as {"steps": 1000}',
});

export function* trialProblems({ width, heads, seed, runs }: TrialSettings): Generator<Problem> {
  if (seed > Number.MAX_SAFE_INTEGER - (runs - 1))
    yield { field: 'seed', cause: `The last of ${runs} runs would have too large a seed.`, fix: 'Use a smaller one.' };
  if (width % (2 * heads) === 0) return;
  yield {
    field: 'width',
    cause: `Each of the ${heads} heads needs an even number of features.`,
    fix: `Use a multiple of ${2 * heads}, or change heads.`,
  };
}
