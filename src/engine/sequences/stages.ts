/** The stages of a curriculum, each a part of the training split. */
import * as z from 'zod/mini';
import { log2 } from '../random/portable-math';
import { isRecord } from '../settings/is-record';
import type { Problem } from '../settings/problem';
import { innerDecimal, innerWholeNumber, structured } from '../settings/setting-types';
import type { Features } from './features';
import { SEQUENCE_LIMITS } from './limits';
import { overridesSchema } from './overrides';

export const DEFAULT_STEPS = 1000;
const MAX_ENTROPY = 64;

const stageSchema = z.strictObject(
  {
    // A name becomes a file name.
    name: z
      .string('is not text')
      .check(z.regex(/^[A-Za-z0-9][\w-]{0,39}$/, 'is not a name of up to 40 letters, digits, _ and -')),
    min_complexity: z.optional(innerDecimal(0, 1)),
    max_complexity: z.optional(innerDecimal(0, 1)),
    min_length: z.optional(innerWholeNumber(0, SEQUENCE_LIMITS.length)),
    max_length: z.optional(innerWholeNumber(1, SEQUENCE_LIMITS.length)),
    min_entropy: z.optional(innerDecimal(0, MAX_ENTROPY)),
    max_entropy: z.optional(innerDecimal(0, MAX_ENTROPY)),
    overrides: z.optional(overridesSchema),
    steps: z._default(innerWholeNumber(1, SEQUENCE_LIMITS.steps), DEFAULT_STEPS),
  },
  'is not a stage',
);

export type Stage = z.output<typeof stageSchema>;

/**
 * The keys of a JSON object in their written order. They are parsed with a prefix, because an object sorts keys that
 * are numbers.
 */
function namesIn(json: string): string[] {
  const prefixed = json.replace(/"(?:[^"\\]|\\.)*"(\s*:)?/g, (text, colon) => (colon ? `"_${text.slice(1)}` : text));
  return Object.keys(JSON.parse(prefixed)).map((key) => key.slice(1));
}

/** Stages come as a list or by name, and a bound that is null or infinite is no bound. */
function readStages(value: unknown, written: unknown): unknown {
  const tidy = (stage: unknown, name: string): unknown => {
    if (!isRecord(stage)) return stage;
    return {
      name,
      ...Object.fromEntries(Object.entries(stage).filter(([, bound]) => bound !== null && bound !== Infinity)),
    };
  };
  if (isRecord(value))
    return (typeof written === 'string' ? namesIn(written) : Object.keys(value)).map((name) => tidy(value[name], name));
  return Array.isArray(value) ? value.map((stage, place) => tidy(stage, `stage${place + 1}`)) : value;
}

export const stagesSetting = structured({
  group: 'Curriculum',
  label: 'Stages',
  help: 'A model trains on one stage after another. Each stage takes the rows within its bounds.',
  entryLabel: 'Stage',
  editor: 'stages',
  schema: z
    .array(stageSchema, 'is not a list')
    .check(z.maxLength(SEQUENCE_LIMITS.stages, `has more than ${SEQUENCE_LIMITS.stages} stages`)),
  read: readStages,
  default: [],
  accepts:
    'stages with steps, and with min_complexity, max_complexity (0 to 1) and max_length, or with min_ and max_ of length and entropy; overrides set the difficulty',
});

/** A stage by complexity cuts its rows to `max_length`. Any other stage leaves longer rows out. */
export function isByComplexity(stage: Stage): boolean {
  return stage.min_complexity !== undefined || stage.max_complexity !== undefined;
}

export function isWithinBounds(stage: Stage, { length, entropy, complexity }: Features): boolean {
  const within = (value: number, min = 0, max = Infinity): boolean => value >= min && value <= max;
  if (isByComplexity(stage)) return within(complexity, stage.min_complexity, stage.max_complexity);
  return within(length, stage.min_length, stage.max_length) && within(entropy, stage.min_entropy, stage.max_entropy);
}

/** The entropies that a stage takes at one length. */
export function entropyBounds(stage: Stage, length: number, vocabSize: number): [number, number] {
  if (!isByComplexity(stage)) return [stage.min_entropy ?? 0, stage.max_entropy ?? MAX_ENTROPY];
  const highest = log2(Math.max(1, Math.min(length, vocabSize)));
  return [(stage.min_complexity ?? 0) * highest, (stage.max_complexity ?? 1) * highest];
}

export function* stageProblems(stages: readonly Stage[]): Generator<Problem> {
  const names = new Set<string>();
  for (const stage of stages) {
    const problem = (cause: string, fix: string): Problem => ({
      field: 'stages',
      cause: `${stage.name} ${cause}`,
      fix,
    });
    if (names.has(stage.name.toLowerCase())) yield problem('is the name of two stages.', 'Rename one.');
    names.add(stage.name.toLowerCase());
    if (isByComplexity(stage) && (stage.min_length ?? stage.min_entropy ?? stage.max_entropy) !== undefined) {
      yield problem('mixes the two forms of a stage.', 'Bound either complexity, or length and entropy.');
    }
    for (const measure of ['complexity', 'length', 'entropy'] as const) {
      if ((stage[`min_${measure}`] ?? 0) > (stage[`max_${measure}`] ?? Infinity)) {
        yield problem(`has \`min_${measure}\` above \`max_${measure}\`.`, 'Swap them.');
      }
    }
  }
}
