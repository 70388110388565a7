import { formatProblems, ROW_FORMATS, rowFormats } from '../settings/formats';
import { formatCount } from '../settings/numbers';
import { InputError, listOf, type Problem, quote } from '../settings/problem';
import { applies, defaultsOf, isDefault, settingsOf, type Values } from '../settings/setting';
import { idleSettings, validate } from '../settings/validate';
import { SIZES, VARIATIONS } from './generator';
import { SEQUENCE_LIMITS } from './limits';
import { GENERATORS } from './registry';
import { scheduleProblems } from './schedules';
import {
  generatorsOf,
  harderKeys,
  isRagged,
  MIXABLE,
  type SequencesDesign,
  sequencesSchema,
  soleGenerator,
} from './schema';
import { isByComplexity, stageProblems } from './stages';

/** Other names that the guides use for a setting. */
export const KEY_ALIASES: Readonly<Record<string, string>> = { num_samples: 'num_train', curriculum_stages: 'stages' };

const SETTINGS = settingsOf(sequencesSchema);
const DEFAULTS = defaultsOf(sequencesSchema);

function withoutAliases(input: Values): Values {
  const settings = { ...input };
  for (const [alias, key] of Object.entries(KEY_ALIASES)) {
    if (!(alias in settings)) continue;
    if (key in settings)
      throw new InputError({ field: key, cause: `${alias} is another name for it.`, fix: 'Keep one.' });
    settings[key] = settings[alias];
    delete settings[alias];
  }
  return settings;
}

/** A design that names no generator gets the one whose keys it has, or an even mixture if there are several. */
function impliedGenerator(input: Values): Values {
  if ('generator' in input) return {};
  if ('mixture' in input) return { generator: 'mixture' };
  if ('code' in input || 'custom_param' in input) return { generator: 'custom' };
  const names = GENERATORS.filter(({ settings }) => Object.keys(settings).some((key) => key in input)).map(
    ({ name }) => name,
  );
  if (names.length < 2) return names.length === 1 ? { generator: names[0] } : {};
  return { generator: 'mixture', mixture: Object.fromEntries(names.map((name) => [name, 1])) };
}

function refuse(problems: Iterable<Problem>): void {
  const all = [...problems];
  if (all.length > 0) throw new InputError(...all);
}

function* generatorProblems(design: SequencesDesign): Generator<Problem> {
  if (design.generator === 'mixture' && generatorsOf(design).length === 0) {
    yield { field: 'mixture', cause: 'No generator has a weight.', fix: `Give one to any of ${MIXABLE.join(', ')}.` };
  }
  const sole = soleGenerator(design);
  for (const field of VARIATIONS) {
    if (!sole?.variations || sole.variations.includes(field) || design[field] === DEFAULTS[field]) continue;
    const cause =
      field === 'noise_probability' && sole.scored
        ? 'Noise would destroy answers, or the tokens that they follow from.'
        : `The ${sole.name} task decides this itself.`;
    yield { field, cause, fix: `Use ${DEFAULTS[field]}.` };
  }
  for (const generator of generatorsOf(design)) yield* generator.problems?.(design) ?? [];
}

/**
 * The sizes that follow from a task's settings. The user's own are refused if they are too small, but for the usual
 * defaults: designs have those written out without anyone having chosen them.
 */
function derivedSizes(design: SequencesDesign): Partial<SequencesDesign> {
  const sizes: Partial<Record<(typeof SIZES)[number], number>> = {};
  for (const field of SIZES) {
    const needed = soleGenerator(design)?.derives?.[field]?.(design);
    if (needed === undefined) continue;
    const cause = `These settings of ${design.generator} need a ${field} of ${formatCount(needed)}.`;
    if (needed > SEQUENCE_LIMITS.length)
      refuse([{ field: 'generator', cause, fix: `Lower them to within ${formatCount(SEQUENCE_LIMITS.length)}.` }]);
    if (design[field] < needed && design[field] !== DEFAULTS[field])
      refuse([{ field, cause, fix: 'Leave it out, or lower those settings.' }]);
    sizes[field] = needed;
  }
  return sizes;
}

function* sizeWarnings(given: Values, asked: SequencesDesign, design: SequencesDesign): Generator<Problem> {
  for (const field of SIZES) {
    if (given[field] === undefined || asked[field] === design[field]) continue;
    const change = `${design[field] > asked[field] ? 'raised' : 'lowered'} from ${formatCount(asked[field])}`;
    const cause = `It was ${change} to ${formatCount(design[field])}, which these settings of ${design.generator} need.`;
    yield { field, cause, fix: 'Leave it out, or change those settings.' };
  }
}

/** What the chosen formats lose. */
function* formatWarnings(design: SequencesDesign): Generator<Problem> {
  const generator = soleGenerator(design);
  const unlabelled = rowFormats(design.formats, ({ labels }) => !labels);
  if (generator?.scored && unlabelled.length > 0) {
    const loss = design.answers_in_input ? 'every token is scored' : 'the answers are missing';
    const cause = `${listOf(unlabelled)} cannot hold labels, so there ${loss}.`;
    const labelled = rowFormats(ROW_FORMATS, ({ labels }) => labels);
    yield { field: 'formats', cause, fix: `Train on ${listOf(labelled, 'or')}.` };
  }
  const streams = rowFormats(design.formats, ({ lengths }) => lengths === 'stream');
  if (streams.length > 0 && isRagged(design) && generator?.endToken?.(design) === undefined) {
    const cause = `Rows differ in length, and nothing marks their borders in ${listOf(streams)}.`;
    yield { field: 'formats', cause, fix: generator?.endToken ? 'Turn end_token on.' : 'Train on jsonl or npy.' };
  }
}

function* outputProblems(design: SequencesDesign): Generator<Problem> {
  if (design.pad_token >= design.vocab_size) {
    yield {
      field: 'pad_token',
      cause: 'It is outside the vocabulary.',
      fix: `Use an ID below ${formatCount(design.vocab_size)}.`,
    };
  }
  if ((design.shards ?? 1) > design.num_train) {
    yield {
      field: 'shards',
      cause: 'Each shard needs at least one row.',
      fix: `Use at most ${formatCount(design.num_train)}.`,
    };
  }
  const cutting =
    soleGenerator(design)?.scored &&
    design.stages.find((stage) => isByComplexity(stage) && (stage.max_length ?? Infinity) < design.seq_length);
  if (cutting)
    yield {
      field: 'stages',
      cause: `${cutting.name} would cut answers off.`,
      fix: 'Select by length instead, or remove its max_length.',
    };
  yield* formatProblems(design.formats, design.vocab_size);
  yield* stageProblems(design.stages);
  yield* scheduleProblems(design);
}

/** The defaults of generators that are not in use are left out, so that a new generator changes nobody's design. */
function withoutUnusedGenerators(design: SequencesDesign): SequencesDesign {
  const kept: Record<string, unknown> = { ...design };
  for (const setting of SETTINGS) {
    const isUnused = setting.group === 'Generator' && !applies(setting, design);
    if (isUnused && isDefault(setting, kept[setting.key])) delete kept[setting.key];
  }
  return kept as SequencesDesign;
}

/** The same settings, less the sizes that were derived from them and would go stale with any change. */
export function withoutDerivedSizes(settings: Values): Values {
  const derives = soleGenerator(settings)?.derives ?? {};
  return Object.fromEntries(Object.entries(settings).filter(([key]) => !(key in derives)));
}

/** The design that the test split follows. Throws if its overrides do not work. */
export function testDesignOf(design: SequencesDesign): SequencesDesign {
  const overrides = design.test_overrides;
  if (Object.keys(overrides).length === 0) return design;
  const allowed = harderKeys(design);
  const stranger = Object.keys(overrides).find((key) => !allowed.includes(key));
  if (stranger) {
    refuse([
      {
        field: 'test_overrides',
        cause: `The test split cannot differ in ${quote(stranger)}.`,
        fix: `It can in: ${allowed.join(', ') || 'nothing'}.`,
      },
    ]);
  }
  try {
    return openSequences({ ...withoutDerivedSizes(design), ...overrides, test_overrides: {}, stages: [] }).design;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError(
      ...error.problems.map(({ field, cause, fix }) => ({
        field: 'test_overrides',
        cause: `In the test split, ${field}: ${cause}`,
        fix,
      })),
    );
  }
}

/** Settings under their own names, with the generator that they imply and the sizes that it starts from. */
export function spelledOut(input: Values): Values {
  const given = withoutAliases(input);
  const named = { ...given, ...impliedGenerator(given) };
  return { ...soleGenerator(named)?.defaults, ...named };
}

export function openSequences(input: Values): { design: SequencesDesign; warnings: Problem[] } {
  const asked: SequencesDesign = validate(sequencesSchema, spelledOut(input));
  refuse(generatorProblems(asked));
  const design = { ...asked, ...derivedSizes(asked) };
  refuse(outputProblems(design));
  testDesignOf(design);

  const idle = idleSettings(sequencesSchema, asked).filter(({ field }) => !SIZES.some((key) => key === field));
  const ofGenerators = generatorsOf(design).flatMap((generator) => [...(generator.warnings?.(design) ?? [])]);
  const warnings = [...idle, ...sizeWarnings(input, asked, design), ...ofGenerators, ...formatWarnings(design)];
  return { design: withoutUnusedGenerators(design), warnings };
}
