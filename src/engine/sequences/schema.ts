/** The schema of a design of sequences, put together from the common settings and those of every generator. */
import * as z from 'zod/mini';
import { formatsSetting, ROW_FORMATS } from '../settings/formats';
import { isRecord } from '../settings/is-record';
import { SEED_SETTING } from '../settings/seed';
import { isOneOf, isSet, type Requirement, restrict } from '../settings/setting';
import {
  choice,
  decimal,
  innerDecimal,
  optionalWholeNumber,
  structured,
  toggle,
  wholeNumber,
} from '../settings/setting-types';
import { SWEEP_SETTING } from '../settings/sweep';
import { TRIAL_SETTING } from '../settings/trial';
import { COMMON_SETTINGS } from './common-settings';
import { EXAMPLE_CODE } from './custom-code';
import { allowsVariation, canShowAnswers, generatorsOf, hasOwnTests, isDerived, MIXABLE } from './design-generators';
import { type Generator, ROW_COUNTS, SIZES, VARIATIONS } from './generator';
import { SEQUENCE_LIMITS } from './limits';
import { IS_DRAWN, overridesSchema, testSplitsSetting, trainMixSetting } from './overrides';
import { GENERATORS } from './registry';
import { SCHEDULE_SETTINGS } from './schedules';
import { stagesSetting } from './stages';

/** The common settings, of which a task hides those that it decides itself. */
function commonSettings(): typeof COMMON_SETTINGS {
  const settings: Record<string, z.ZodMiniType> = { ...COMMON_SETTINGS };
  const hide = (key: string, holds: Requirement['holds']): void => {
    settings[key] = restrict(settings[key], { key: 'generator', description: 'the generator leaves it open', holds });
  };
  for (const key of [...SIZES, ...ROW_COUNTS]) hide(key, (values) => !isDerived(values, key));
  for (const key of VARIATIONS) hide(key, (values) => allowsVariation(values, key));
  hide('disjoint_splits', IS_DRAWN.holds);
  return settings as typeof COMMON_SETTINGS;
}

export function isInUse(generator: Generator): Requirement {
  const description = `\`generator\` is \`${generator.name}\`${MIXABLE.includes(generator.name) ? ' or a mixture with it' : ''}`;
  return { key: 'generator', description, holds: (values) => generatorsOf(values).includes(generator) };
}

/** Reads `pattern:2,random`, a list of names, or a list of `{generator, weight}`, as weights by name. */
function readMixture(value: unknown): unknown {
  const parts = typeof value === 'string' ? value.split(',') : value;
  if (!Array.isArray(parts)) return parts;
  const entries = parts.map((part) => {
    const [name, weight = 1] = isRecord(part) ? [part.generator, part.weight] : String(part).split(/[:=]/);
    return [String(name).trim(), weight];
  });
  const weights = Object.fromEntries(entries);
  return Object.keys(weights).length === entries.length ? weights : value;
}

const generatorSettings: z.core.$ZodShape = Object.fromEntries(
  GENERATORS.flatMap((generator) =>
    Object.entries(generator.settings).map(([key, schema]) => [
      key,
      restrict(schema as z.ZodMiniType, isInUse(generator)),
    ]),
  ),
);

const leadingSettings = {
  version: z._default(z.literal(1), 1),
  kind: z._default(z.literal('sequences'), 'sequences'),
  generator: choice({
    group: 'Generator',
    label: 'Generator',
    help: 'The task or process that writes each row.',
    options: [...GENERATORS.map(({ name }) => name), 'mixture', 'custom'],
    optionLabels: {
      ...Object.fromEntries(GENERATORS.map(({ name, label }) => [name, label])),
      custom: 'Your own code',
    },
    optionHelp: Object.fromEntries(GENERATORS.map(({ name, summary }) => [name, summary])),
    default: 'random',
  }),
  mixture: structured({
    group: 'Generator',
    label: 'Weights',
    help: 'Each generator writes a share of the rows, in proportion to its weight.',
    needs: isOneOf('generator', 'mixture'),
    editor: 'mixture',
    schema: z.partialRecord(z.enum(MIXABLE), innerDecimal(0, 1e9), 'is not a weight for each generator'),
    read: readMixture,
    default: { pattern: 1, hierarchical: 1, conditional: 1 },
    accepts: `weights for ${MIXABLE.join(', ')}, such as {"pattern": 2, "random": 1} or "pattern:2,random:1"`,
  }),
  code: structured({
    group: 'Generator',
    label: 'Code',
    help: 'A JavaScript function that returns one sequence, or {tokens, labels}.',
    needs: isOneOf('generator', 'custom'),
    editor: 'code',
    schema: z
      .string('is not text')
      .check(z.regex(/\S/, 'is empty'), z.maxLength(SEQUENCE_LIMITS.codeLength, 'is too long')),
    default: EXAMPLE_CODE,
    accepts: 'JavaScript of up to 100,000 characters that declares a function named generate',
  }),
  custom_param: decimal({
    group: 'Generator',
    label: 'Parameter',
    help: 'A number that is passed to your function as "param".',
    needs: isOneOf('generator', 'custom'),
    default: 0.5,
    min: -1e9,
    max: 1e9,
    slider: { min: 0, max: 1, step: 0.01 },
  }),
  /** Whether custom code returns labels. Users do not set this: `withCodeChecked` finds it out by running the code. */
  code_labels: z.optional(z.literal(true)),
};

const trailingSettings = {
  answers_in_input: toggle({
    group: 'Generator',
    label: 'Answers in the input',
    help: 'When off, answers are only in the labels, so that one cannot give away the next.',
    needs: {
      key: 'generator',
      description: 'the generator is a scored task with a place for them',
      holds: canShowAnswers,
    },
    default: true,
  }),
  task_test_rows: wholeNumber({
    group: 'Generator',
    label: "Rows in the task's tests",
    help: 'The size of each test that comes with the task. With 0 they are left out.',
    needs: { key: 'generator', description: 'the generator brings tests of its own', holds: hasOwnTests },
    default: 1000,
    min: 0,
    max: SEQUENCE_LIMITS.rows,
  }),
  ...commonSettings(),
  test_overrides: structured({
    group: 'Size',
    label: 'Harder test',
    help: 'Settings in which the test rows differ from the training rows.',
    needs: isSet('num_test'),
    editor: 'overrides',
    schema: overridesSchema,
    read: (value) => value,
    default: {},
    accepts: 'numbers by key, such as {"seq_length": 256, "num_pairs": 16}',
  }),
  test_splits: testSplitsSetting,
  train_mix: trainMixSetting,
  stages: stagesSetting,
  ...SCHEDULE_SETTINGS,

  seed: SEED_SETTING,
  include_features: toggle({
    group: 'Output',
    label: 'Features',
    help: "Writes each row's length, entropy and other measures beside its tokens.",
  }),
  padding: toggle({
    group: 'Output',
    label: 'Padding',
    help: 'Pads short rows to the full length, and adds an attention mask.',
  }),
  pad_token: wholeNumber({
    group: 'Output',
    label: 'Pad token',
    help: 'The ID that fills short rows.',
    default: 0,
    min: 0,
    max: SEQUENCE_LIMITS.vocabulary,
  }),
  shards: optionalWholeNumber({
    group: 'Output',
    label: 'Shards',
    help: 'How many files the training rows are cut into. By default, one for every 100M tokens.',
    min: 1,
    max: SEQUENCE_LIMITS.shards,
  }),
  formats: formatsSetting(ROW_FORMATS, 'jsonl'),
  sweep: SWEEP_SETTING,
  trial: TRIAL_SETTING,
};

export const sequencesSchema = z.strictObject({ ...leadingSettings, ...generatorSettings, ...trailingSettings });

/**
 * A valid design of sequences. It also has the settings of the generators in use, whose types only those generators
 * know.
 */
export type SequencesDesign = z.output<z.ZodMiniObject<typeof leadingSettings & typeof trailingSettings>>;
