/** The settings of a trial with nothing left to choose, and what it will cost. None of this generates a row. */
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
/** A subject of two tokens takes far longer to learn than one with a token of its own. */
const EXPOSURES = [20, 80];
const FEWEST_STEPS = 300;
const [TASK_STEPS, OTHER_STEPS] = [1000, 600];
export const EDIT_STEPS = { fewest: 100, most: 400 };
/** On WebAssembly, on one core of the machine in docs/performance.md, with the tests along the way. */
const FLOPS_PER_SECOND = 1e10;
/** A narrower model spends its time moving numbers, not multiplying them. */
const FULL_SPEED_WIDTH = 64;
/** Of a task's positions, about. */
const SCORED_SHARE = 1 / 4;

export interface TrialPlan {
  readonly settings: TrialSettings & { readonly steps: number; readonly batch_size: number };
  readonly shape: Shape;
  readonly parameters: number;
  /** For a model with a latent: the design's, within the trial's steps. */
  readonly schedules?: Schedules;
  /** An estimate. */
  readonly seconds: number;
  /** Why it cannot run at all. */
  readonly problem?: Problem;
}

interface Workload {
  readonly vocabSize: number;
  /** Of a training row, and of any row. */
  readonly width: number;
  readonly longest: number;
  readonly scoredShare: number;
  /** Trained on after pretraining, about. */
  readonly editTokens: number;
  stepsFor(batchSize: number): number;
}

/** A trial needs the corpus and its probes, whatever the bundle leaves out. */
export function wholeDatasetOf(design: FactsDesign): FactsDataset {
  return factsDatasetOf({ ...design, write_graph_only: false, validation_data_only: false });
}

function factsWorkload(design: FactsDesign): Workload {
  const dataset = wholeDatasetOf(design);
  const { vocabulary, totals, exposure } = dataset;
  const [{ repeats }, ...rarer] = exposure.seen.tiers;
  const { count, width } = passagesOf(dataset);
  const exposures = EXPOSURES[vocabulary.subjects.tokensPerWord - 1];
  return {
    vocabSize: vocabulary.size,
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

/** A power of two. */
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
