/** Turns a design of sequences into a trial's data: training batches, stage by stage, and a test set for each split. */
import { shownBaselines } from '../../engine/analysis/baselines/split-baselines';
import { bestShortcuts, scoredUnitOf, splitOutlines } from '../../engine/analysis/baselines/test-sets';
import type { ChartBand } from '../../engine/analysis/charts/chart';
import { tokenFormatterOf } from '../../engine/analysis/sequences/sample-rows';
import { sumOf } from '../../engine/arithmetic/sum';
import { END_OF_TEXT, PADDING } from '../../engine/facts/language/language';
import { FIXED_SPELLINGS } from '../../engine/facts/numbered/vocabulary';
import { idTokenizerContents } from '../../engine/formats/facts/tokenizer';
import { labelsOf } from '../../engine/formats/rows/token-split';
import { apportion } from '../../engine/random/share';
import type { Batch } from '../../engine/rows/batch';
import type { CodeRunner } from '../../engine/sequences/custom-code';
import { checkSplits, type Split, sequencesDatasetOf } from '../../engine/sequences/dataset';
import { soleGenerator } from '../../engine/sequences/design-generators';
import { RowMeter } from '../../engine/sequences/features';
import type { SequencesDesign } from '../../engine/sequences/schema';
import { countOf } from '../../engine/settings/numbers';
import { InputError } from '../../engine/settings/problem';
import type { TokenSettings } from '../../model/export';
import type { TrialPlan } from '../planning/plan';
import { batchOrder } from './batch-order';
import { reservedTokensOf } from './reserved-tokens';
import { type AnswerWord, PRETRAIN, type TestSet, type TrialData, type TrialRow } from './trial-data';

/** Stages take their rows from this much of the training split, which is more than a trial reads. */
const MAX_STAGED_TOKENS = 10_000_000;

function rowsOf({ labelled }: Split, batch: Batch, cutAt?: number): TrialRow[] {
  return Array.from({ length: batch.rows }, (_, row) => {
    const tokens = batch.tokensOf(row).subarray(0, cutAt);
    return { tokens, labels: labelled ? labelsOf(batch, row).subarray(0, cutAt) : tokens };
  });
}

async function firstRows(split: Split, count: number): Promise<TrialRow[]> {
  return rowsOf(split, await split.pick(Array.from({ length: count }, (_, index) => index)));
}

/**
 * The steps that each stage covers. Stages that would outlast the trial are all shortened in proportion. Otherwise the
 * last stage goes on to the end, as it does in `loader.py`.
 */
export function stageBands({ stages }: SequencesDesign, steps: number): ChartBand[] {
  const asked = stages.map((stage) => stage.steps);
  const lengths = sumOf(asked) > steps ? apportion(steps, asked) : asked;
  let end = 0;
  return stages.map(({ name }, place) => {
    const start = end;
    end = place === stages.length - 1 ? steps : start + lengths[place];
    return { name, start, end };
  });
}

/** The indexes of each stage's rows. */
async function stagedRows(train: Split): Promise<number[][]> {
  const { stages, vocab_size } = train.design;
  const taken = stages.map((): number[] => []);
  const searched = Math.min(train.rows, Math.ceil(MAX_STAGED_TOKENS / train.width));
  const meter = new RowMeter();
  for await (const batch of train.batches(0, searched)) {
    for (let row = 0; row < batch.rows; row++) {
      const features = meter.measure(batch.tokensOf(row)).features(vocab_size);
      for (const [place, stage] of stages.entries())
        if (train.isIn(stage, batch.firstRow + row, features)) taken[place].push(batch.firstRow + row);
    }
  }
  const empty = stages.find((_, place) => taken[place].length === 0);
  if (!empty) return taken;
  const cause = `${empty.name} takes none of the first ${countOf(searched, 'training row')}.`;
  throw new InputError({ field: 'stages', cause, fix: 'Widen its bounds, or remove it.' });
}

async function trainingBatches(
  train: Split,
  bands: readonly ChartBand[],
  { settings }: TrialPlan,
): Promise<(step: number) => Promise<TrialRow[]>> {
  const { seed, batch_size } = settings;
  const all = batchOrder(seed, PRETRAIN, train.rows, batch_size);
  const staged = bands.length > 0 ? await stagedRows(train) : [];
  const orders = staged.map((indexes, place) => batchOrder(seed, `stage ${place}`, indexes.length, batch_size));
  return async (step) => {
    const place = bands.findIndex(({ end }) => step < end);
    if (place < 0) return rowsOf(train, await train.pick(all(step)));
    const indexes = orders[place](step - bands[place].start).map((drawn) => staged[place][drawn]);
    return rowsOf(train, await train.pick(indexes), train.design.stages[place].max_length);
  };
}

/** Generation stops at the generator's own end token too, if it has one. */
function specialTokensOf(design: SequencesDesign, splits: readonly Split[]): TokenSettings {
  const reserved = reservedTokensOf(design);
  const ends = [reserved?.eos, soleGenerator(design)?.endToken?.(design)].filter((token) => token !== undefined);
  return {
    eos: ends.length > 1 ? ends : ends[0],
    pad: reserved?.pad,
    maxLength: Math.max(...splits.map(({ width }) => width)),
  };
}

/** Spells tokens for display. That includes the reserved ones, which a barely trained model may still guess. */
function wordsOf(design: SequencesDesign): (token: number) => AnswerWord {
  const textOf = tokenFormatterOf({ generator: soleGenerator(design), design });
  const reserved = reservedTokensOf(design);
  const reservedTexts = reserved
    ? { [reserved.eos]: FIXED_SPELLINGS[END_OF_TEXT], [reserved.pad]: FIXED_SPELLINGS[PADDING] }
    : {};
  return (token) => ({ text: reservedTexts[token] ?? textOf(token), tone: 'grammar' });
}

export async function sequencesTrialData(
  design: SequencesDesign,
  plan: TrialPlan,
  runCode?: CodeRunner,
): Promise<TrialData> {
  const { steps, learning_rate, curriculum } = plan.settings;
  const dataset = sequencesDatasetOf(design, runCode);
  const { train, splits } = dataset;
  await checkSplits(dataset);
  const generator = soleGenerator(design);
  const sets = (await splitOutlines(dataset)).map((outline, place): TestSet => {
    const split = splits[place];
    // A sample does not say which of several parts it imitates.
    const own = split.parts.length === 1 ? generator?.secret : undefined;
    const secret = own && { name: own.name, read: (tokens: Int32Array) => own.read(split.parts[0].design, tokens) };
    return { outline, width: split.width, first: (count) => firstRows(split, count), secret };
  });
  const stages = curriculum === 'stages' ? stageBands(design, steps) : [];
  const training = {
    name: PRETRAIN,
    steps,
    learningRate: learning_rate,
    stages,
    watched: sets.filter(({ outline }) => outline.decides || !outline.at),
    tested: sets,
    batchAt: await trainingBatches(train, stages, plan),
  };
  return {
    scores: scoredUnitOf(dataset),
    phases: [training],
    specialTokens: specialTokensOf(design, splits),
    slowBaselines: async () => ({
      lowestLoss: (await shownBaselines(train))?.lowestLoss,
      shortcuts: await bestShortcuts(dataset),
    }),
    tokenizerFiles: () => idTokenizerContents(design.vocab_size, reservedTokensOf(design)),
    wordOf: wordsOf(design),
  };
}
