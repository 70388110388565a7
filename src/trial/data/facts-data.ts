/** Turns a design of facts into a trial's data: the corpus to pretrain on, a phase for each edit, and the probes. */

import { MEASURED_PROBES, probeFamilies } from '../../engine/analysis/baselines/probe-baselines';
import { editOutline, familyOutline, informationOf, type SetOutline } from '../../engine/analysis/baselines/test-sets';
import { indexesUpTo } from '../../engine/analysis/charts/bins';
import { PRESENTATIONS } from '../../engine/analysis/facts/presentation';
import { RowHashes } from '../../engine/analysis/measures/row-hashes';
import { type EditSet, editSetsOf } from '../../engine/edits/edit-set';
import { fateOf, isReverse } from '../../engine/edits/groups';
import { type Passages, passagesOf } from '../../engine/facts/corpus/passages';
import type { ProbeSet } from '../../engine/facts/corpus/probes';
import type { FactsDataset } from '../../engine/facts/dataset';
import { blankFact, type Fact } from '../../engine/facts/graph/fact';
import { isIndependent } from '../../engine/facts/graph/information';
import { END_OF_TEXT, PADDING } from '../../engine/facts/language/language';
import type { FactsDesign } from '../../engine/facts/settings/schema';
import type { World } from '../../engine/facts/world';
import { languageFilesOf } from '../../engine/formats/facts/language-files';
import { Batch } from '../../engine/rows/batch';
import { type TrialPlan, wholeDatasetOf } from '../planning/plan';
import { corpusOutline } from '../results/exposures';
import { batchOrder } from './batch-order';
import { editPhasesOf, relearningPhasesOf } from './edit-phases';
import { answerWithTail, choicesWriter, editProbeAt, type Probe, probeRow, tailInGraph } from './probe-rows';
import { everyOther, passageAfterStart, STARTED_SHARE } from './start-token';
import { type Information, type Phase, PRETRAIN, type TestSet, type TrialData, type TrialRow } from './trial-data';

const MAX_FLOOR_TOKENS = 3_000_000;

type ProbeAt = (row: number) => Probe;

interface ProbeOptions {
  readonly asksForSubject: boolean;
  /** Whether the probes have answers that an edit puts in place of the graph's. */
  readonly isChanged?: boolean;
}

function probeSet(world: World, outline: SetOutline, probeAt: ProbeAt, options: ProbeOptions): TestSet {
  const choicesOf = choicesWriter(world);
  const rowAt = (row: number): TrialRow => {
    const probe = probeAt(row);
    if (options.asksForSubject) return probeRow(world, probe);
    const oldAnswer = options.isChanged ? answerWithTail(world, probe, tailInGraph(world, probe.fact)) : undefined;
    return { ...probeRow(world, probe), choices: choicesOf(probe), oldAnswer };
  };
  return { outline, width: rowAt(0).tokens.length, first: async (count) => indexesUpTo(count).map(rowAt) };
}

function corpusProbeAt({ read, phrasing }: ProbeSet): ProbeAt {
  return (row) => {
    const fact = blankFact();
    read(row, fact);
    return { fact, phrasing, id: row };
  };
}

function corpusProbes(dataset: FactsDataset): TestSet[] {
  return probeFamilies(dataset).map((family) =>
    probeSet(dataset, familyOutline(family), corpusProbeAt(family), family),
  );
}

function informationRows(dataset: FactsDataset): Information | undefined {
  const information = informationOf(dataset);
  if (!information) return undefined;
  const { set, facts, bits } = information;
  const rows = indexesUpTo(Math.min(set.rows, MEASURED_PROBES))
    .map(corpusProbeAt(set))
    .filter(({ fact }) => isIndependent(dataset.design, fact.relationship))
    .map((probe) => probeRow(dataset, probe));
  return { facts, bits, rows };
}

function editProbes(set: EditSet): TestSet[] {
  const { world, scope } = set;
  return set.probeFiles().map((file) => {
    const fate = fateOf(file.group.name, scope.kind);
    const isChanged = !scope.mode.startsWith('teach') && (fate === 'taught' || fate === 'follows');
    const options = { asksForSubject: isReverse(file.group.name), isChanged };
    return probeSet(world, editOutline(set, file), editProbeAt(file), options);
  });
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

export function factsTrialData(design: FactsDesign, plan: TrialPlan): TrialData {
  const { seed, steps, batch_size, learning_rate } = plan.settings;
  const dataset = wholeDatasetOf(design);
  const { language } = dataset;
  const passages = passagesOf(dataset);
  const corpusBatches = (keeps?: (fact: Fact) => boolean): Phase['batchAt'] => {
    const order = batchOrder(seed, PRETRAIN, passages.count, batch_size);
    return async (step) => {
      const drawn = order(step).map((index) => passages.at(index, keeps));
      const kept = drawn.filter(({ length }) => length > 0);
      return everyOther(step, kept, passageAfterStart).map((tokens) => ({ tokens, labels: tokens }));
    };
  };
  const corpusSets = corpusProbes(dataset);
  const probesBySet = new Map(editSetsOf(dataset).map((set) => [set, editProbes(set)]));
  const context = { dataset, plan, corpusSets, probesBySet, corpusBatches };
  const pretraining: Phase = {
    name: PRETRAIN,
    steps,
    learningRate: learning_rate,
    stages: [],
    watched: corpusSets.filter(({ outline: { band } }) => !band || band.cohort),
    tested: [...corpusSets, ...[...probesBySet.values()].flat()],
    batchAt: corpusBatches(),
  };
  return {
    scores: 'probes',
    phases: [pretraining, ...editPhasesOf(context)],
    relearning: relearningPhasesOf(context),
    corpus: corpusOutline(dataset, batch_size / passages.count),
    information: informationRows(dataset),
    specialTokens: {
      bos: END_OF_TEXT,
      eos: END_OF_TEXT,
      pad: PADDING,
      maxLength: Math.max(passages.width, language.maxTokens),
    },
    refusal: PRESENTATIONS[dataset.design.language].refusal,
    slowBaselines: async () => ({ lowestLoss: lowestLossOf(passages) }),
    tokenizerFiles: () => languageFilesOf(dataset).tokenizer(),
    wordOf(token) {
      const spelled = language.spell(token);
      return {
        text: spelled.trim(),
        tone: language.roleOf(token),
        ...(!spelled.startsWith(' ') && { isJoined: true }),
      };
    },
  };
}
