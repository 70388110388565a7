/** Opens a `results.json`, from a bundle's `probe.py` or from a trial. */

import * as z from 'zod/mini';
import type { ScoredUnit, SetOutline } from '../../engine/analysis/baselines/test-sets';
import type { Point } from '../../engine/analysis/charts/chart';
import { type Design, openDesignQuickly } from '../../engine/design/design';
import { isEntropyKnown } from '../../engine/facts/graph/information';
import { decodeText } from '../../engine/reading/decode';
import { messageOf } from '../../engine/settings/message-text';
import { InputError } from '../../engine/settings/problem';
import type { LearnedBits } from '../training/scoring';
import { RESULTS_VERSION, type Scored } from './report';

const MAX_RESULTS = 100_000;
const ORIGIN = "Give the results.json that a bundle's probe.py or a trial wrote.";

const share = z.number().check(z.gte(0), z.lte(1));
const count = z.int().check(z.gte(0));
const list = <Item extends z.ZodMiniType>(item: Item): z.ZodMiniArray<Item> =>
  z.array(item).check(z.maxLength(MAX_RESULTS));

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
  decides: z.boolean(),
  disputed: z.optional(z.boolean()),
  at: z.optional(z.object({ axis: z.string(), value: z.number(), trained: z.tuple([z.number(), z.number()]) })),
  fate: z.optional(z.enum(['taught', 'follows', 'replaced', 'survives'])),
});

const fileSchema = z.object({
  version: z.optional(z.number()),
  model: z.optional(z.string()),
  parameters: z.optional(count),
  bits_learned: z.optional(z.number()),
  bits: z.optional(z.number()),
  results: list(
    z.object({
      phase: z.string(),
      set: z.string(),
      rows: count,
      accuracy: share,
      loss: z.number(),
      chance: z.nullish(share),
    }),
  ).check(z.minLength(1)),
  measures: z.optional(list(measureSchema)),
  curves: z.optional(z.record(z.string(), list(z.tuple([z.number(), z.number()])))),
  scores: z.optional(z.enum(['probes', 'answers', 'tokens'])),
  sets: z.optional(list(outlineSchema)),
  design: z.optional(z.unknown()),
});

export type Measure = z.output<typeof measureSchema>;

export interface ResultsFile extends Scored {
  /** The model's folder, or else the file's name. */
  readonly name: string;
  readonly scores: ScoredUnit;
  readonly parameters?: number;
  readonly bits?: LearnedBits;
  readonly measures: readonly Measure[];
  readonly trainLoss?: readonly Point[];
  /** The design that the model was trained on, if the file gives it. */
  readonly design?: Design;
}

function parsed(text: string): z.output<typeof fileSchema> {
  let json: unknown;
  try {
    json = JSON.parse(text);
  } catch (error) {
    throw new InputError({
      cause: `These results are not whole JSON (${messageOf(error).slice(0, 120)}).`,
      fix: ORIGIN,
    });
  }
  const version = z.object({ version: z.number() }).safeParse(json).data?.version ?? RESULTS_VERSION;
  if (version > RESULTS_VERSION)
    throw new InputError({ cause: `These results are of version ${version}.`, fix: 'Update Tokenloom.' });
  const { data, error } = fileSchema.safeParse(json);
  if (data) return data;
  throw new InputError({
    cause: `In these results, ${error.issues[0].path.join('.')} is missing or wrong.`,
    fix: ORIGIN,
  });
}

/** Earlier releases also wrote bits for a stored graph, whose facts need not be independent. Those are not shown. */
function bitsIn({ bits, bits_learned }: z.output<typeof fileSchema>, design?: Design): ResultsFile['bits'] {
  if (design?.kind === 'facts' && !isEntropyKnown(design)) return undefined;
  return bits_learned === undefined || bits === undefined ? undefined : { learned: bits_learned, of: bits };
}

export function openResults(fileName: string, bytes: Uint8Array): ResultsFile {
  const file = parsed(decodeText(bytes));
  const results = file.results.map((result) => ({ ...result, chance: result.chance ?? Number.NaN }));
  const bare = results.map(
    ({ set, rows, chance }): SetOutline => ({ name: set, label: set, rows, chance, decides: false }),
  );
  const design = file.design === undefined ? undefined : openDesignQuickly(file.design).design;
  return {
    name: file.model ?? fileName,
    scores: file.scores ?? 'answers',
    parameters: file.parameters,
    bits: bitsIn(file, design),
    results,
    sets: Object.fromEntries([...bare, ...(file.sets ?? [])].map((outline) => [outline.name, outline])),
    measures: file.measures ?? [],
    trainLoss: file.curves?.train_loss,
    design,
  };
}
