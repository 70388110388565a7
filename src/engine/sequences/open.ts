import { formatProblems } from '../settings/formats';
import { formatCount } from '../settings/numbers';
import { InputError, type Problem } from '../settings/problem';
import { applies, isDefault, settingsOf } from '../settings/setting';
import { idleSettings, validate } from '../settings/validate';
import { GENERATORS } from './registry';
import { scheduleProblems } from './schedules';
import { generatorsOf, MIXABLE, type SequencesDesign, sequencesSchema } from './schema';
import { stageProblems } from './stages';

/** Other names that the guides use for a setting. */
export const KEY_ALIASES: Readonly<Record<string, string>> = { num_samples: 'num_train', curriculum_stages: 'stages' };

function withoutAliases(input: Record<string, unknown>): Record<string, unknown> {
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
function impliedGenerator(input: Record<string, unknown>): Record<string, unknown> {
  if ('generator' in input) return {};
  if ('mixture' in input) return { generator: 'mixture' };
  if ('code' in input || 'custom_param' in input) return { generator: 'custom' };
  const names = GENERATORS.filter(({ settings }) => Object.keys(settings).some((key) => key in input)).map(
    ({ name }) => name,
  );
  if (names.length < 2) return names.length === 1 ? { generator: names[0] } : {};
  return { generator: 'mixture', mixture: Object.fromEntries(names.map((name) => [name, 1])) };
}

function* problemsOf(design: SequencesDesign): Generator<Problem> {
  if (design.generator === 'mixture' && generatorsOf(design).length === 0) {
    yield { field: 'mixture', cause: 'No generator has a weight.', fix: `Give one to any of ${MIXABLE.join(', ')}.` };
  }
  if (design.pad_token >= design.vocab_size) {
    const fix = `Use an ID below ${formatCount(design.vocab_size)}, or raise vocab_size.`;
    yield { field: 'pad_token', cause: 'It is outside the vocabulary.', fix };
  }
  if ((design.shards ?? 1) > design.num_train) {
    yield {
      field: 'shards',
      cause: 'Each shard needs at least one row.',
      fix: `Use at most ${formatCount(design.num_train)}.`,
    };
  }
  for (const generator of generatorsOf(design)) yield* generator.problems?.(design) ?? [];
  yield* formatProblems(design.formats, design.vocab_size);
  yield* stageProblems(design.stages);
  yield* scheduleProblems(design);
}

/** The defaults of generators that are not in use are left out, so that a new generator changes nobody's design. */
function withoutUnusedGenerators(design: SequencesDesign): SequencesDesign {
  const kept: Record<string, unknown> = { ...design };
  for (const setting of settingsOf(sequencesSchema)) {
    const isUnused = setting.group === 'Generator' && !applies(setting, design);
    if (isUnused && isDefault(setting, kept[setting.key])) delete kept[setting.key];
  }
  return kept as SequencesDesign;
}

export function openSequences(input: Record<string, unknown>): { design: SequencesDesign; warnings: Problem[] } {
  const settings = withoutAliases(input);
  const design: SequencesDesign = validate(sequencesSchema, { ...settings, ...impliedGenerator(settings) });
  const problems = [...problemsOf(design)];
  if (problems.length > 0) throw new InputError(...problems);
  const warnings = generatorsOf(design).flatMap((generator) => [...(generator.warnings?.(design) ?? [])]);
  return { design: withoutUnusedGenerators(design), warnings: [...idleSettings(sequencesSchema, design), ...warnings] };
}
