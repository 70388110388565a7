/** Fills in the settings of a trial that a design leaves open, and works out what it will cost. No row is generated. */
import type { Design } from '../../engine/design/design';
import { passagesOf } from '../../engine/facts/corpus/passages';
import { type FactsDataset, factsDatasetOf } from '../../engine/facts/dataset';
import type { FactsDesign } from '../../engine/facts/settings/schema';
import { isScored } from '../../engine/sequences/design-generators';
import { splitLayoutsOf } from '../../engine/sequences/layout';
import { fittedSchedules, type Schedules } from '../../engine/sequences/schedules';
import type { SequencesDesign } from '../../engine/sequences/schema';
import { formatBytes } from '../../engine/settings/numbers';
import type { Problem } from '../../engine/settings/problem';
import type { TrialSettings } from '../../engine/settings/trial';
import { MAX_STEP_BYTES } from '../../model/cost';
import { countIn, type Shape } from '../../model/shape';
import { modelVocabSize } from '../data/reserved-tokens';
import { type Architecture, architectureOf } from './architecture';

const BATCH_TOKENS = 512;
const [FEWEST_ROWS, MOST_ROWS] = [8, 64];
/** How often a trial shows each fact, for subjects of one token and of two. The latter take far longer to learn. */
const EXPOSURES = [20, 80];
const FEWEST_STEPS = 300;
const [TASK_STEPS, OTHER_STEPS] = [1000, 600];
export const EDIT_STEPS = { fewest: 100, most: 400 };
/** The speed of training on WebAssembly, with its periodic tests, on one core of the machine in docs/performance.md. */
const FLOPS_PER_SECOND = 1e10;
/**
 * The width from which a model trains at full speed. A narrower one spends its time moving numbers, not multiplying.
 */
const FULL_SPEED_WIDTH = 64;
/** Roughly the share of a task's positions that are scored. */
const SCORED_SHARE = 1 / 4;

export interface TrialPlan {
  readonly settings: TrialSettings & { readonly steps: number; readonly batch_size: number };
  readonly shape: Shape;
  readonly parameters: number;
  /** The design's schedules, fitted to the trial's steps. Only a model with a latent has them. */
  readonly schedules?: Schedules;
  /** The estimated running time. */
  readonly seconds: number;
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
  stepsFor(batchSize: number): number;
}

/** A trial needs the corpus and its probes, whatever the bundle leaves out. */
export function wholeDatasetOf(design: FactsDesign): FactsDataset {
  return factsDatasetOf({ ...design, write_graph_only: false, validation_data_only: false });
}

function factsWorkload(design: FactsDesign): Workload {
  const dataset = wholeDatasetOf(design);
  const { language, totals, exposure } = dataset;
  const [{ repeats }, ...rarer] = exposure.seen.tiers;
  const { count, width } = passagesOf(dataset);
  const exposures = EXPOSURES[language.tokensToTellSubjects - 1];
  return {
    vocabSize: language.vocabSize,
    width,
    longest: width,
    scoredShare: 1,
    editTokens: design.edits.length * EDIT_STEPS.fewest * batchSizeFor(totals.max_length) * totals.max_length,
    // A second pass would show a fact twice that the design states once.
    stepsFor: (batchSize) =>
      rarer.length > 0
        ? Math.ceil(count / batchSize)
        : Math.max(FEWEST_STEPS, 50 * Math.ceil((exposures * count) / repeats / batchSize / 50)),
  };
}

function sequencesWorkload(design: SequencesDesign): Workload {
  const isTask = isScored(design);
  const widths = splitLayoutsOf(design).map(({ width }) => width);
  return {
    vocabSize: modelVocabSize(design),
    width: widths[0],
    longest: Math.max(...widths),
    scoredShare: isTask ? SCORED_SHARE : 1,
    editTokens: 0,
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
  { stepBytes, smaller }: Architecture,
  batchSize: number,
): Problem | undefined {
  if (width < 2)
    return { field: 'seq_length', cause: 'A row of one token has nothing to predict.', fix: 'Use 2 or more.' };
  const bytes = Math.max(stepBytes(batchSize, width, scoredShare), stepBytes(1, longest, scoredShare));
  if (bytes <= MAX_STEP_BYTES) return undefined;
  return {
    cause: `A step would need about ${formatBytes(bytes)} of memory, and the limit is ${formatBytes(MAX_STEP_BYTES)}.`,
    fix: `Use a smaller batch, shorter rows, a smaller vocabulary or ${smaller}.`,
  };
}

const NO_SCHEDULES: Problem = {
  field: 'trial.model',
  cause: "The Free Transformer is driven by a design's KL and free-bits schedules, which only sequences have.",
  fix: 'Use transformer for facts.',
};

export function trialPlanOf(design: Design): TrialPlan {
  const { trial } = design;
  const work = design.kind === 'facts' ? factsWorkload(design) : sequencesWorkload(design);
  const batch_size = trial.batch_size ?? batchSizeFor(work.width);
  const steps = trial.steps ?? work.stepsFor(batch_size);
  const shape = { vocabSize: work.vocabSize, layers: trial.layers, width: trial.width, heads: trial.heads };
  const tokens = steps * batch_size * work.width + work.editTokens;
  const architecture = architectureOf(trial, shape);
  const flopsPerSecond = FLOPS_PER_SECOND * Math.min(1, trial.width / FULL_SPEED_WIDTH);
  const schedules =
    architecture.needsSchedules && design.kind === 'sequences' ? fittedSchedules(design, steps) : undefined;
  return {
    settings: { ...trial, steps, batch_size },
    shape,
    parameters: countIn(architecture.layout),
    schedules,
    seconds: (tokens * architecture.flopsPerToken(work.width, work.scoredShare)) / flopsPerSecond,
    problem: architecture.needsSchedules && !schedules ? NO_SCHEDULES : problemOf(work, architecture, batch_size),
  };
}
