/**
 * Opens a design of sequences: resolves aliases and the implied generator, validates the settings and gathers warnings.
 */
import { formatProblems, ROW_FORMATS, rowFormats } from '../settings/formats';
import { listOf } from '../settings/message-text';
import { formatCount } from '../settings/numbers';
import { InputError, type Problem } from '../settings/problem';
import { applies, isDefault, settingsOf, type Values } from '../settings/setting';
import { idleSettings } from '../settings/validate';
import { generatorsOf, isScored, showsAnswers, soleGenerator } from './design-generators';
import { ROW_COUNTS, SIZES } from './generator';
import { asksFor, splitLayoutsOf } from './layout';
import { GENERATORS } from './registry';
import { refuse, resolve } from './resolve';
import { scheduleProblems } from './schedules';
import { type SequencesDesign, sequencesSchema } from './schema';
import { isByComplexity, type Stage, stageProblems } from './stages';

/** Other names that the Free Transformer's guides use for a setting. */
export const KEY_ALIASES: Readonly<Record<string, string>> = { num_samples: 'num_train', curriculum_stages: 'stages' };

const SETTINGS = settingsOf(sequencesSchema);
export const DERIVABLE = [...SIZES, ...ROW_COUNTS];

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

function* sizeWarnings(given: Values, asked: SequencesDesign, design: SequencesDesign): Generator<Problem> {
  for (const field of DERIVABLE) {
    if (given[field] === undefined || asked[field] === design[field]) continue;
    const change = `${design[field] > asked[field] ? 'raised' : 'lowered'} from ${formatCount(asked[field])}`;
    const cause = `It was ${change} to ${formatCount(design[field])}, which these settings of \`${design.generator}\` need.`;
    yield { field, cause, fix: 'Leave it out, or change those settings.' };
  }
}

/** Warnings about what the chosen formats cannot hold: labels, or where rows end. */
function* formatWarnings(design: SequencesDesign): Generator<Problem> {
  const generator = soleGenerator(design);
  const unlabelled = rowFormats(design.formats, ({ labels }) => !labels);
  if (isScored(design) && unlabelled.length > 0) {
    const loss = showsAnswers(design) === false ? 'the answers are missing' : 'every token is scored';
    const cause = `${listOf(unlabelled)} cannot hold labels, so there ${loss}.`;
    const labelled = rowFormats(ROW_FORMATS, ({ labels }) => labels);
    yield { field: 'formats', cause, fix: `Train on ${listOf(labelled, 'or')}.` };
  }
  const streams = rowFormats(design.formats, ({ lengths }) => lengths === 'stream');
  if (
    streams.length > 0 &&
    splitLayoutsOf(design).some(({ ragged }) => ragged) &&
    generator?.endToken?.(design) === undefined
  ) {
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
  const [{ parts }] = splitLayoutsOf(design);
  const cuts = (stage: Stage): boolean =>
    parts.some(
      (part) =>
        asksFor(stage.overrides ?? {}, part.overrides) && (stage.max_length ?? Infinity) < part.design.seq_length,
    );
  const cutting = isScored(design) && design.stages.find((stage) => isByComplexity(stage) && cuts(stage));
  if (cutting)
    yield {
      field: 'stages',
      cause: `${cutting.name} would cut answers off.`,
      fix: 'Select by length instead, or remove its `max_length`.',
    };
  yield* formatProblems(design.formats, design.vocab_size);
  yield* stageProblems(design.stages);
  yield* scheduleProblems(design);
}

/** The defaults of generators that are not in use are left out, so that a new generator changes nobody's design. */
function withoutUnusedGenerators(design: SequencesDesign): SequencesDesign {
  const kept: Record<string, unknown> = { ...design };
  const belongsToUsedGenerator = (key: string): boolean => generatorsOf(design).some(({ settings }) => key in settings);
  for (const setting of SETTINGS) {
    const isUnused = setting.group === 'Generator' && !applies(setting, design) && !belongsToUsedGenerator(setting.key);
    if (isUnused && isDefault(setting, kept[setting.key])) delete kept[setting.key];
  }
  return kept as SequencesDesign;
}

/** The settings with aliases resolved, and with the generator that they imply and its default sizes filled in. */
export function spelledOut(input: Values): Values {
  const given = withoutAliases(input);
  const named = { ...given, ...impliedGenerator(given) };
  const generator = soleGenerator(named);
  return { ...generator?.defaults, ...(generator?.imports?.(named) ?? named) };
}

export function openSequences(input: Values): { design: SequencesDesign; warnings: Problem[] } {
  const given = spelledOut(input);
  const { asked, design: whole } = resolve(given);
  const design = withoutUnusedGenerators(whole);
  refuse(outputProblems(design));

  // Splits that a generator lists are disjoint anyway, and a size that was replaced by a derived one has its own
  // warning.
  const idle = idleSettings(sequencesSchema, asked).filter(
    ({ field = '' }) => ![...DERIVABLE, 'disjoint_splits'].includes(field),
  );
  const generatorWarnings = generatorsOf(design).flatMap((generator) => [...(generator.warnings?.(design) ?? [])]);
  const warnings = [...idle, ...sizeWarnings(given, asked, design), ...generatorWarnings, ...formatWarnings(design)];
  return { design, warnings };
}
