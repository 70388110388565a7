/** What a `results.json` may hold, be it from a trial of any release or from a bundle's `probe.py`. */
import * as z from 'zod/mini';
import { TONES } from '../../engine/analysis/charts/tones';
import { MAX_INTERVAL_RUNS } from '../../engine/analysis/measures/intervals';

const MAX_ITEMS = 100_000;

const share = z.number().check(z.gte(0), z.lte(1));
const count = z.int().check(z.gte(0));
const list = <Item extends z.ZodMiniType>(item: Item): z.ZodMiniArray<Item> =>
  z.array(item).check(z.maxLength(MAX_ITEMS));
/** Python writes a missing number as null. */
const optional = <Value extends z.ZodMiniType>(value: Value) =>
  z.optional(
    z.pipe(
      z.nullable(value),
      z.transform((given) => given ?? undefined),
    ),
  );

const measureSchema = z.object({
  phase: z.string(),
  name: z.string(),
  rows: count,
  before: z.nullish(z.number()),
  value: z.number(),
});

const outlineSchema = z.object({
  name: z.string(),
  label: z.string(),
  rows: count,
  chance: share,
  shortcut: z.optional(z.object({ name: z.string(), accuracy: share })),
  ceiling: z.optional(share),
  ownTest: z.optional(z.boolean()),
  decides: z.boolean(),
  disputed: z.optional(z.boolean()),
  band: optional(z.object({ cohort: optional(z.string()), fewest: z.number(), most: z.number(), mean: z.number() })),
  backwards: z.optional(z.enum(['stated', 'unstated'])),
  at: z.optional(z.object({ axis: z.string(), value: z.number(), trained: z.tuple([z.number(), z.number()]) })),
  fate: z.optional(z.enum(['taught', 'follows', 'replaced', 'survives'])),
});

const resultSchema = z.object({
  phase: z.string(),
  set: z.string(),
  rows: count,
  accuracy: share,
  interval: optional(z.tuple([share, share])),
  loss: z.number(),
  effective_answers: optional(z.number().check(z.gte(0))),
  among_objects: optional(share),
  refusals: optional(share),
  old_answers: optional(share),
  gained: optional(share),
  lost: optional(share),
  broken: optional(share),
  elbo: optional(z.number()),
  kl: optional(z.number()),
  chance: z.nullish(share),
  starts_from: z.optional(z.string()),
});

const curvesSchema = z.record(z.string(), list(z.tuple([z.number(), z.number()])));

const agreement = { shared: share, apart: share };
const samplesSchema = z.object({
  groups: count,
  tokens: z.object(agreement),
  secret: z.optional(z.object({ name: z.string(), ...agreement, well_formed: share })),
});

const words = list(z.object({ text: z.string(), tone: z.enum(TONES), isJoined: z.optional(z.boolean()) }));
const prompted = { prompt: words, isCut: z.boolean() };

const phaseSchema = z.object({
  name: z.string(),
  method: z.optional(z.string()),
  unlearns: z.optional(z.boolean()),
  steps: count.check(z.gte(1)),
  stepsDone: count,
  stages: list(z.object({ name: z.string(), start: count, end: count })),
  lowestLoss: z.optional(z.number()),
  watched: list(z.string()),
  samples: list(
    z.object({
      ...prompted,
      right: words,
      given: words,
      isRight: z.boolean(),
      group: z.optional(z.string()),
      isBroken: z.optional(z.boolean()),
    }),
  ),
});

const viewSchema = z.object({
  phases: list(phaseSchema).check(z.minLength(1)),
  relearning: z.optional(list(phaseSchema)),
  corpus: z.optional(
    z.object({ passesPerStep: z.number(), exposures: z.number(), questions: z.number(), isEven: z.boolean() }),
  ),
  sampleGroups: z.optional(list(z.object({ ...prompted, shared: list(words), apart: list(words) }))),
});

const runSchema = z.object({
  seed: count,
  results: list(resultSchema),
  curves: curvesSchema,
  samples: z.optional(samplesSchema),
});

/** The results of one model, or the means of several runs of one design. */
const scoresSchema = z.object({
  model: z.optional(z.string()),
  parameters: z.optional(count),
  steps: z.optional(count),
  tokens: z.optional(count),
  settings: z.optional(z.looseObject({ steps: count.check(z.gte(1)), batch_size: count, seed: count })),
  bits_learned: z.optional(z.number()),
  bits: z.optional(z.number()),
  results: list(resultSchema),
  measures: z.optional(list(measureSchema)),
  samples: z.optional(samplesSchema),
  curves: z.optional(curvesSchema),
  runs: z.optional(z.array(runSchema).check(z.minLength(1), z.maxLength(MAX_INTERVAL_RUNS))),
  failures: z.optional(list(z.object({ seed: count, message: z.string() }))),
  scores: z.optional(z.enum(['probes', 'answers', 'tokens'])),
  sets: z.optional(list(outlineSchema)),
  view: z.optional(viewSchema),
});

export const singleFileSchema = z.extend(scoresSchema, {
  results: list(resultSchema).check(z.minLength(1)),
  design: z.optional(z.unknown()),
});

export const sweepFileSchema = z.object({ variants: list(scoresSchema), design: z.unknown() });

export type SavedScores = z.output<typeof scoresSchema>;
export type Measure = z.output<typeof measureSchema>;
