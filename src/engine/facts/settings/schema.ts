/** Every setting of a facts design, with its label, help, default and bounds. */

import * as z from 'zod/mini';
import { formatsSetting, ROW_FORMATS } from '../../settings/formats';
import { isRecord } from '../../settings/is-record';
import { SEED_SETTING } from '../../settings/seed';
import { isOneOf, isSet, type Requirement } from '../../settings/setting';
import {
  choice,
  decimal,
  optionalWholeNumber,
  share,
  structured,
  toggle,
  wholeNumber,
} from '../../settings/setting-types';
import { SWEEP_SETTING } from '../../settings/sweep';
import { TRIAL_SETTING } from '../../settings/trial';
import { COHORTS_SETTING } from './cohorts';
import { editSchema } from './edit-schema';
import { ENGLISH_SETTINGS, IS_NUMBERED, LANGUAGE_SETTING } from './language-settings';
import { LIMITS } from './limits';
import { storedGraphSchema } from './stored-graph';

const HAS_WORD_ORDERS: Requirement = {
  key: 'phrase_creator',
  description: '`language` is `numbered`, and `phrase_creator` is `inverted` or `nonsense`',
  holds: (values) => IS_NUMBERED.holds(values) && values.phrase_creator !== 'simplerepeats',
};

export const factsSchema = z.strictObject({
  version: z._default(z.literal(1), 1),
  kind: z._default(z.literal('facts'), 'facts'),

  language: LANGUAGE_SETTING,
  subjects: wholeNumber({
    group: 'Graph',
    label: 'Subjects',
    help: 'The people or things that the facts are about.',
    short: 's',
    default: 100_000,
    min: 1,
    max: LIMITS.subjects,
    slider: { min: 10, max: 1_000_000 },
  }),
  relationships: wholeNumber({
    group: 'Graph',
    label: 'Relationships',
    help: 'Each subject has one fact for each relationship.',
    short: 'r',
    default: 6,
    min: 1,
    max: LIMITS.relationships,
    slider: { min: 1, max: 20, step: 1 },
  }),
  objects: wholeNumber({
    group: 'Graph',
    label: 'Objects',
    help: 'How many answers each relationship can have.',
    short: 'o',
    default: 400,
    min: 1,
    max: LIMITS.objects,
    slider: { min: 2, max: 2000 },
  }),
  object_distribution: choice({
    group: 'Graph',
    label: 'Object frequency',
    help: 'Zipf makes a few objects common. One to one gives each subject its own.',
    options: ['uniform', 'zipf', 'one_to_one'],
    default: 'uniform',
  }),
  zipf_exponent: decimal({
    group: 'Graph',
    label: 'Zipf exponent',
    help: 'The higher it is, the more the first objects dominate: object k has weight 1 / k to this power.',
    needs: isOneOf('object_distribution', 'zipf'),
    default: 1,
    min: 0,
    max: 4,
    slider: { min: 0, max: 3, step: 0.05 },
  }),

  repeats: wholeNumber({
    group: 'Sentences',
    label: 'Repeats',
    help: 'How many times each fact is stated.',
    short: 'n',
    default: 500,
    min: 1,
    max: LIMITS.sentences,
    slider: { min: 1, max: 1000 },
  }),
  phrase_creator: choice({
    group: 'Sentences',
    label: 'Grammar',
    help: 'How a sentence is built around its fact: from fixed templates, repeated fillers or random fillers.',
    short: 'c',
    needs: IS_NUMBERED,
    options: ['inverted', 'simplerepeats', 'nonsense'],
    optionLabels: { simplerepeats: 'Simple repeats' },
    optionHelp: {
      inverted: 'Sentences follow fixed templates, whose word order can be inverted.',
      simplerepeats: 'Sentences have one word order, with repeated filler words.',
      nonsense: 'Sentences have random filler words around the fact.',
    },
    default: 'inverted',
  }),
  inversion_frac: share({
    group: 'Sentences',
    label: 'Inverted share',
    help: 'The share of statements that have another word order.',
    short: 'i',
    needs: HAS_WORD_ORDERS,
    default: 0,
  }),
  shuffle: toggle({
    group: 'Sentences',
    label: 'Shuffle sentences',
    help: "When off, each subject's sentences stay together as a biography.",
  }),
  permute: toggle({
    group: 'Sentences',
    label: 'Permute biographies',
    help: 'When off, every biography states its facts in the same order.',
    needs: { key: 'shuffle', description: '`shuffle` is off', holds: ({ shuffle }) => !shuffle },
    default: true,
  }),
  ...ENGLISH_SETTINGS,

  exposure_distribution: choice({
    group: 'Exposure',
    label: 'Subject frequency',
    help: 'Zipf makes a long tail of rare subjects. The number of repeats is then their mean.',
    options: ['uniform', 'zipf'],
    default: 'uniform',
  }),
  exposure_exponent: decimal({
    group: 'Exposure',
    label: 'Exposure exponent',
    help: 'The higher it is, the rarer most subjects are: subject k has weight 1 / k to this power.',
    needs: isOneOf('exposure_distribution', 'zipf'),
    default: 1,
    min: 0,
    max: 4,
    slider: { min: 0, max: 2, step: 0.05 },
  }),
  cohorts: COHORTS_SETTING,

  reversed_frac: share({
    group: 'Reversal',
    label: 'Reversed subjects',
    help: 'The share of subjects whose facts are also stated object first. Objects must be one to one.',
    default: 0,
  }),

  correlated_pair: toggle({
    group: 'Correlation',
    label: 'Correlated pair',
    help: "A subject's first fact predicts its second.",
  }),
  correlation_strength: share({
    group: 'Correlation',
    label: 'Strength',
    help: 'The share of subjects whose second fact matches the first.',
    needs: isSet('correlated_pair'),
    default: 1,
  }),
  binarize_first_correlated: toggle({
    group: 'Correlation',
    label: 'Binarize',
    help: 'The first relationship uses only two of its objects.',
    short: 'b',
    needs: isSet('correlated_pair'),
  }),

  num_nested_objects: wholeNumber({
    group: 'Nesting',
    label: 'Nested objects',
    help: 'Groups that the objects belong to, as towns belong to countries. Use 0 for none.',
    default: 0,
    min: 0,
    max: LIMITS.objects,
    slider: { min: 0, max: 50, step: 1 },
  }),
  obj_nested_obj_edges_upweight: wholeNumber({
    group: 'Nesting',
    label: 'Upweight',
    help: 'Facts about which group an object belongs to are stated this many times as often.',
    needs: isSet('num_nested_objects'),
    default: 1,
    min: 1,
    max: 1_000_000,
    slider: { min: 1, max: 100 },
  }),
  nested_holdout_frac: share({
    group: 'Nesting',
    label: 'Held-out share',
    help: 'The share of subjects whose nested facts are probed, but never stated.',
    needs: isSet('num_nested_objects'),
    default: 0,
  }),

  minority_position_entity_frac: share({
    group: 'Dissent',
    label: 'Disputed facts',
    help: 'The share of facts that some sentences contradict with a minority object.',
    short: 'm',
    default: 0,
  }),
  minority_position_frac: share({
    group: 'Dissent',
    label: 'Minority share',
    help: "The share of a disputed fact's sentences that give the minority object.",
    short: 'p',
    needs: isSet('minority_position_entity_frac'),
    default: 0.1,
  }),

  questions_frac: decimal({
    group: 'Questions',
    label: 'Questions per statement',
    help: 'Adds questions with their answers, on top of the statements.',
    short: 'q',
    default: 0,
    min: 0,
    max: 100,
    slider: { min: 0, max: 1, step: 0.01 },
  }),
  questions_entity_frac: share({
    group: 'Questions',
    label: 'Subjects asked about',
    help: 'The share of subjects that the questions are about.',
    short: 'e',
    needs: isSet('questions_frac'),
    default: 0.5,
  }),

  edits: structured({
    group: 'Edits',
    label: 'Fine-tuning sets',
    help: 'Each edit is a set of training rows that changes, hides or teaches some facts.',
    entryLabel: 'Edit',
    editor: 'edits',
    schema: z
      .array(editSchema, 'is not a list')
      .check(z.maxLength(LIMITS.edits, `has more than ${LIMITS.edits} edits`)),
    read: (value) => (isRecord(value) ? [value] : value),
    default: [],
    accepts: 'a list of edits, such as [{"num_ft_overrides": 5}]',
  }),

  seed: SEED_SETTING,
  shards: optionalWholeNumber({
    group: 'Output',
    label: 'Shards',
    help: 'How many files the corpus is cut into. By default, one for every 100,000 sentences.',
    short: 'd',
    min: 1,
    max: LIMITS.shards,
  }),
  write_graph_only: toggle({
    group: 'Output',
    label: 'Graph only',
    help: 'Leaves the corpus and its probes out of the download. Edits stay in.',
    short: 'x',
  }),
  validation_data_only: toggle({
    group: 'Output',
    label: 'Probes only',
    help: 'Leaves the corpus and the graph out of the download.',
    short: 'v',
  }),
  formats: formatsSetting([...ROW_FORMATS, 'lm_eval', 'chat'], 'text'),
  sweep: SWEEP_SETTING,
  trial: TRIAL_SETTING,

  stored_graph: z._default(z.nullable(storedGraphSchema), null),
});

export type FactsDesign = z.output<typeof factsSchema>;

/** The settings that shape the graph. Beside a stored graph, they only record how it was drawn. */
export const GRAPH_KEYS = [
  'subjects',
  'relationships',
  'objects',
  'object_distribution',
  'zipf_exponent',
  'correlated_pair',
  'correlation_strength',
  'binarize_first_correlated',
  'num_nested_objects',
  'minority_position_entity_frac',
] as const satisfies readonly (keyof FactsDesign)[];
