/** Turns a design of facts into a trial's data: the corpus to pretrain on, a phase for each edit, and the probes. */
import { MEASURED_PROBES, probeFamilies } from '../../engine/analysis/baselines/probe-baselines';
import { editOutline, familyOutline, informationOf, type SetOutline } from '../../engine/analysis/baselines/test-sets';
import { indexesUpTo } from '../../engine/analysis/charts/bins';
import { RowHashes } from '../../engine/analysis/measures/row-hashes';
import { type EditSet, editSetsOf } from '../../engine/edits/edit-set';
import { type Passages, passagesOf } from '../../engine/facts/corpus/passages';
import type { ProbeSet } from '../../engine/facts/corpus/probes';
import type { FactsDataset } from '../../engine/facts/dataset';
import { blankFact } from '../../engine/facts/graph/fact';
import { isIndependent } from '../../engine/facts/graph/information';
import { MAX_SENTENCE_TOKENS } from '../../engine/facts/language/phrasing';
import { tabToken } from '../../engine/facts/language/template';
import { END_OF_TEXT, PADDING, roleOf, spell, type Vocabulary } from '../../engine/facts/language/vocabulary';
import type { FactsDesign } from '../../engine/facts/settings/schema';
import { tokenizerConfigContent, tokenizerContent } from '../../engine/formats/facts/tokenizer';
import { Batch, NO_LOSS } from '../../engine/rows/batch';
import { batchSizeFor, EDIT_STEPS, type TrialPlan, wholeDatasetOf } from '../planning/plan';
import { corpusOutline } from '../results/exposures';
import { batchOrder } from './batch-order';
import { answerAfterStart, everyOther, passageAfterStart, STARTED_SHARE } from './start-token';
import { type Information, type Phase, PRETRAIN, type TestSet, type TrialData, type TrialRow } from './trial-data';

const MAX_FLOOR_TOKENS = 3_000_000;
const EDIT_PASSES = 3;
/** An edit's learning rate, as a share of pretraining's. */
const EDIT_RATE_SHARE = 1 / 3;

/** Writes a line's prompt, a tab and its answer, and returns the number of tokens. */
type LineWriter = (tokens: Int32Array, row: number) => number;

/** A probe as a row in which only the answer is scored. */
function answerRow(vocabulary: Vocabulary, write: LineWriter, row: number): TrialRow {
  const line = new Int32Array(MAX_SENTENCE_TOKENS);
  const length = write(line, row);
  const tab = line.indexOf(tabToken(vocabulary));
  const tokens = line.copyWithin(tab, tab + 1).subarray(0, length - 1);
  return { tokens, labels: tokens.slice().fill(NO_LOSS, 0, tab) };
}

function probeSet(vocabulary: Vocabulary, outline: SetOutline, write: LineWriter): TestSet {
  return {
    outline,
    width: answerRow(vocabulary, write, 0).tokens.length,
    first: async (count) => Array.from({ length: count }, (_, row) => answerRow(vocabulary, write, row)),
  };
}

/** Writes one probe at a time, without the newline that ends its line. */
const lineWriterOf =
  ({ fill }: ProbeSet): LineWriter =>
  (tokens, row) =>
    fill(tokens, row, 1) - 1;

function corpusProbes(dataset: FactsDataset): TestSet[] {
  return probeFamilies(dataset).map((family) =>
    probeSet(dataset.vocabulary, familyOutline(family), lineWriterOf(family)),
  );
}

function informationRows(dataset: FactsDataset): Information | undefined {
  const information = informationOf(dataset);
  if (!information) return undefined;
  const { set, facts, bits } = information;
  const fact = blankFact();
  const rows = indexesUpTo(Math.min(set.rows, MEASURED_PROBES)).flatMap((row) => {
    set.read(row, fact);
    return isIndependent(dataset.design, fact.relationship)
      ? answerRow(dataset.vocabulary, lineWriterOf(set), row)
      : [];
  });
  return { facts, bits, rows };
}

function editProbes(set: EditSet): TestSet[] {
  return set.probeFiles().map((file) => probeSet(set.world.vocabulary, editOutline(set, file), file.write));
}

/**
 * The loss of a model that knows this very corpus: the entropy of a passage, less that of its first token in the rows
 * where no start token precedes it. Nearly all of it is the choice of subject, which nothing predicts.
 */
function lowestLossOf({ count, width, at }: Passages): number | undefined {
  if (count * width > MAX_FLOOR_TOKENS) return undefined;
  const [passages, openings] = [new Batch(), new Batch()];
  for (let index = 0; index < count; index++) {
    const tokens = at(index);
    passages.addRow(tokens);
    openings.addRow(tokens.subarray(0, 1));
  }
  const [whole, first] = [passages, openings].map((batch) => {
    const hashes = new RowHashes();
    hashes.add(batch);
    return hashes.entropy();
  });
  const bitsPerRow = whole - (1 - STARTED_SHARE) * first;
  return (bitsPerRow * Math.LN2 * count) / (passages.tokenCount - count);
}

function editPhase(
  set: EditSet,
  own: readonly TestSet[],
  corpusSets: readonly TestSet[],
  { settings }: TrialPlan,
): Phase {
  const { vocabulary } = set.world;
  const train = set.trainRows();
  const rowAt = (row: number): TrialRow => answerRow(vocabulary, train.write, row);
  const batchSize = batchSizeFor(rowAt(0).tokens.length);
  const order = batchOrder(settings.seed, set.folder, train.count, batchSize);
  const steps = Math.ceil((EDIT_PASSES * train.count) / batchSize);
  return {
    name: set.folder,
    steps: Math.max(EDIT_STEPS.fewest, Math.min(EDIT_STEPS.most, steps)),
    learningRate: settings.learning_rate * EDIT_RATE_SHARE,
    stages: [],
    watched: own.filter(({ outline }) => outline.fate),
    tested: [...corpusSets, ...own],
    batchAt: async (step) => everyOther(step, order(step).map(rowAt), answerAfterStart),
  };
}

export function factsTrialData(design: FactsDesign, plan: TrialPlan): TrialData {
  const { seed, steps, batch_size, learning_rate } = plan.settings;
  const dataset = wholeDatasetOf(design);
  const { vocabulary } = dataset;
  const passages = passagesOf(dataset);
  const order = batchOrder(seed, PRETRAIN, passages.count, batch_size);
  const corpusSets = corpusProbes(dataset);
  const edits = editSetsOf(dataset).map((set) => ({ set, probes: editProbes(set) }));
  const pretraining: Phase = {
    name: PRETRAIN,
    steps,
    learningRate: learning_rate,
    stages: [],
    lowestLoss: lowestLossOf(passages),
    watched: corpusSets.filter(({ outline: { band } }) => !band || band.cohort),
    tested: [...corpusSets, ...edits.flatMap(({ probes }) => probes)],
    async batchAt(step) {
      const drawn = order(step).map(passages.at);
      return everyOther(step, drawn, passageAfterStart).map((tokens) => ({ tokens, labels: tokens }));
    },
  };
  return {
    scores: 'probes',
    phases: [pretraining, ...edits.map(({ set, probes }) => editPhase(set, probes, corpusSets, plan))],
    corpus: corpusOutline(dataset, batch_size / passages.count),
    information: informationRows(dataset),
    specialTokens: {
      bos: END_OF_TEXT,
      eos: END_OF_TEXT,
      pad: PADDING,
      maxLength: Math.max(passages.width, MAX_SENTENCE_TOKENS),
    },
    tokenizerFiles: () => ({
      'tokenizer.json': tokenizerContent(vocabulary),
      'tokenizer_config.json': tokenizerConfigContent(),
    }),
    wordOf: (token) => ({ text: spell(vocabulary, token).trim(), tone: roleOf(vocabulary, token) }),
  };
}
