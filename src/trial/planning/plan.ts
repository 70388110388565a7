/** Fills in the settings of a trial that a design leaves open, and works out what it will cost. No row is generated. */
import { sumOf } from '../../engine/arithmetic/sum';
import type { Design } from '../../engine/design/design';
import { editFolderName } from '../../engine/edits/folder-name';
import { passagesOf } from '../../engine/facts/corpus/passages';
import { type FactsDataset, factsDatasetOf } from '../../engine/facts/dataset';
import type { Edit } from '../../engine/facts/settings/edit-schema';
import type { FactsDesign } from '../../engine/facts/settings/schema';
import { isScored } from '../../engine/sequences/design-generators';
import { splitLayoutsOf } from '../../engine/sequences/layout';
import { fittedSchedules, type Schedules } from '../../engine/sequences/schedules';
import type { SequencesDesign } from '../../engine/sequences/schema';
import { formatBytes } from '../../engine/settings/numbers';
import type { Problem } from '../../engine/settings/problem';
import type { TrialSettings } from '../../engine/settings/trial';
import { MAX_STEP_BYTES } from '../../model/errors';
import { countIn, type Shape } from '../../model/shape';
import { modelVocabSize } from '../data/reserved-tokens';
import { type Architecture, architectureOf, shapeOf } from './architecture';

const BATCH_TOKENS = 512;
const [FEWEST_ROWS, MOST_ROWS] = [8, 64];
/** How often a trial shows each fact, for subjects of one token and of two. The latter take far longer to learn. */
const EXPOSURES = [20, 80];
/** Varied wordings need this many times the exposures, and more in biographies, whose facts stand far from the name. */
const NATURAL_FACTORS = { shuffled: 1.5, biographies: 4 };
const FEWEST_STEPS = 300;
const [TASK_STEPS, OTHER_STEPS] = [1000, 600];
export const EDIT_STEPS = { fewest: 100, most: 400 };
export const RELEARNING_STEPS = 60;
/** About how many steps each method takes by default, counted in steps of fine-tuning. */
const USUAL_STEPS = { finetune: EDIT_STEPS.fewest, lora: 200, rome: 50, ascent: 60, difference: 200, npo: 240 };
/** Making batches adds about this share to the time of the steps. */
const OVERHEAD = 0.1;
/** A test has no backward pass, so a token takes about this share of its time in training. */
const TEST_SHARE = 0.4;
/** About how many tokens of a set are scored for all the points of its curve, and at most for its result. */
const [CURVE_TOKENS, RESULT_TOKENS] = [40_000, 100_000];
/** Roughly the share of a task's positions that are scored. */
const SCORED_SHARE = 1 / 4;

export interface TrialPlan {
  readonly settings: TrialSettings & { readonly steps: number; readonly batch_size: number };
  readonly shape: Shape;
  readonly parameters: number;
  /** The design's schedules, fitted to the trial's steps. Only a model with a latent has them. */
  readonly schedules?: Schedules;
  /** The estimated time of one run, and the part of it that comes after pretraining. */
  readonly seconds: number;
  readonly editSeconds: number;
  /** The size of the model's arena, which holds the largest batch of any phase or test. */
  readonly bytes: number;
  /** Why the trial cannot run at all. */
  readonly problem?: Problem;
}

interface Workload {
  readonly vocabSize: number;
  /** The number of tokens in a training row, and in the longest row of any split. */
  readonly width: number;
  readonly longest: number;
  readonly scoredShare: number;
  /** Roughly how many tokens the edits train on after pretraining. */
  readonly editTokens: number;
  /** How many further models are pretrained, each without the subjects that an edit forgets. */
  readonly references: number;
  /** Roughly how many tokens pretraining is tested on, however few its steps are. */
  readonly testTokens: number;
  stepsFor(batchSize: number): number;
}

/** A trial needs the corpus and its probes, whatever the bundle leaves out. */
export function wholeDatasetOf(design: FactsDesign): FactsDataset {
  return factsDatasetOf({ ...design, write_graph_only: false, validation_data_only: false });
}

const testTokensOf = (rows: number, width: number): number => CURVE_TOKENS + Math.min(rows * width, RESULT_TOKENS);

function stepsOfEdit({ training: { method, steps }, relearn_frac }: Edit): number {
  // ROME's steps are each of one short row, so its time hardly depends on them.
  const own = method === 'rome' ? USUAL_STEPS.rome : (steps ?? USUAL_STEPS[method]);
  return own + (relearn_frac > 0 ? RELEARNING_STEPS : 0);
}

function factsWorkload(design: FactsDesign): Workload {
  const dataset = wholeDatasetOf(design);
  const { language, totals, exposure } = dataset;
  const [{ repeats }, ...rarer] = exposure.seen.tiers;
  const { count, width } = passagesOf(dataset);
  const factor = language.isNatural ? NATURAL_FACTORS[design.shuffle ? 'shuffled' : 'biographies'] : 1;
  const exposures = factor * EXPOSURES[language.tokensToTellSubjects - 1];
  return {
    vocabSize: language.vocabSize,
    width,
    longest: width,
    scoredShare: 1,
    references: new Set(design.edits.filter(({ relearn_frac }) => relearn_frac > 0).map(editFolderName)).size,
    editTokens: sumOf(design.edits, stepsOfEdit) * batchSizeFor(totals.max_length) * totals.max_length,
    testTokens: testTokensOf(totals.facts, totals.max_length),
    // A second pass would show a fact twice that the design states once.
    stepsFor: (batchSize) =>
      rarer.length > 0
        ? Math.ceil(count / batchSize)
        : Math.max(FEWEST_STEPS, 50 * Math.ceil((exposures * count) / repeats / batchSize / 50)),
  };
}

function sequencesWorkload(design: SequencesDesign): Workload {
  const isTask = isScored(design);
  const splits = splitLayoutsOf(design);
  const widths = splits.map(({ width }) => width);
  return {
    vocabSize: modelVocabSize(design),
    width: widths[0],
    longest: Math.max(...widths),
    scoredShare: isTask ? SCORED_SHARE : 1,
    editTokens: 0,
    references: 0,
    testTokens: sumOf(splits, ({ rows, width }) => testTokensOf(rows, width)),
    stepsFor: () => (isTask ? TASK_STEPS : OTHER_STEPS),
  };
}

/** The default batch size for rows of this width. It is a power of two. */
export function batchSizeFor(width: number): number {
  let rows = MOST_ROWS;
  while (rows > FEWEST_ROWS && rows * width > BATCH_TOKENS) rows /= 2;
  return rows;
}

function problemOf(
  { width, longest, scoredShare }: Workload,
  { stepCost, smaller }: Architecture,
  batchSize: number,
): Problem | undefined {
  if (width < 2)
    return { field: 'seq_length', cause: 'A row of one token has nothing to predict.', fix: 'Use 2 or more.' };
  const bytes = Math.max(stepCost(batchSize, width, scoredShare).bytes, stepCost(1, longest, scoredShare).bytes);
  if (bytes <= MAX_STEP_BYTES) return undefined;
  return {
    cause: `A step would need about ${formatBytes(bytes)} of memory, and the limit is ${formatBytes(MAX_STEP_BYTES)}.`,
    fix: `Use a smaller batch, shorter rows, a smaller vocabulary or ${smaller}.`,
  };
}

/** This allows for every position being scored. Memory that is never touched costs nothing. */
function arenaBytes({ width, longest }: Workload, { stepCost }: Architecture, batchSize: number): number {
  const steps = [stepCost(batchSize, width, 1), stepCost(1, Math.max(longest, 2 * BATCH_TOKENS), 1)];
  return Math.min(MAX_STEP_BYTES, Math.max(...steps.map(({ bytes }) => bytes)));
}

const NO_SCHEDULES: Problem = {
  field: 'trial.model',
  cause: "The Free Transformer is driven by a design's KL and free-bits schedules, which only sequences have.",
  fix: 'Use `transformer` for facts.',
};

export function trialPlanOf(design: Design): TrialPlan {
  const { trial } = design;
  const work = design.kind === 'facts' ? factsWorkload(design) : sequencesWorkload(design);
  const batch_size = trial.batch_size ?? batchSizeFor(work.width);
  const steps = trial.steps ?? work.stepsFor(batch_size);
  const shape = shapeOf(trial, work.vocabSize);
  const architecture = architectureOf(trial, shape);
  const stepSeconds = (1 + OVERHEAD) * architecture.stepCost(batch_size, work.width, work.scoredShare).seconds;
  const editSeconds = stepSeconds * (work.references * steps + work.editTokens / (batch_size * work.width));
  const testSeconds = (stepSeconds * TEST_SHARE * work.testTokens) / (batch_size * work.width);
  const schedules =
    architecture.needsSchedules && design.kind === 'sequences' ? fittedSchedules(design, steps) : undefined;
  return {
    settings: { ...trial, steps, batch_size },
    shape,
    parameters: countIn(architecture.layout),
    schedules,
    seconds: steps * stepSeconds + testSeconds + editSeconds,
    editSeconds,
    bytes: arenaBytes(work, architecture, batch_size),
    problem: architecture.needsSchedules && !schedules ? NO_SCHEDULES : problemOf(work, architecture, batch_size),
  };
}
