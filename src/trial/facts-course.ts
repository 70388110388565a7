import { indexesUpTo } from '../engine/analysis/chart';
import { groupBaselines, MEASURED_PROBES, probeFamilies } from '../engine/analysis/probe-baselines';
import { RowHashes } from '../engine/analysis/row-hashes';
import { type EditSet, editSetsOf } from '../engine/edits/edit-set';
import { fateOf, GROUP_LABELS, isReverse } from '../engine/edits/groups';
import type { FactsDataset } from '../engine/facts/dataset';
import { blankFact } from '../engine/facts/fact';
import { independentBits, isIndependent } from '../engine/facts/information';
import { type Passages, passagesOf } from '../engine/facts/passages';
import { MAX_SENTENCE_TOKENS } from '../engine/facts/phrasing';
import type { ProbeSet } from '../engine/facts/probes';
import type { FactsDesign } from '../engine/facts/schema';
import { tabToken } from '../engine/facts/template';
import { END_OF_TEXT, PADDING, roleOf, spell, type Vocabulary } from '../engine/facts/vocabulary';
import { NO_LOSS } from '../engine/formats/token-split';
import { tokenizerConfigContent, tokenizerContent } from '../engine/formats/tokenizer';
import { Batch } from '../engine/rows/batch';
import {
  batchOrder,
  type Course,
  type Information,
  type Phase,
  PRETRAIN,
  type Row,
  type SetOutline,
  type TestSet,
} from './course';
import { batchSizeFor, EDIT_STEPS, type Plan, wholeDatasetOf } from './plan';

const MAX_FLOOR_TOKENS = 3_000_000;
const EDIT_PASSES = 3;
/** Of pretraining's learning rate. */
const EDIT_RATE_SHARE = 1 / 3;

/** Writes a line's prompt, a tab and its answer, and returns the number of tokens. */
type LineWriter = (tokens: Int32Array, row: number) => number;

/** Only the answer is scored. */
function answerRow(vocabulary: Vocabulary, write: LineWriter, row: number): Row {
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

const shortcutOf = (accuracy: number): SetOutline['shortcut'] => ({ name: 'the commonest answer', accuracy });

/** A line's last token is its newline. */
const lineWriterOf =
  ({ fill }: ProbeSet): LineWriter =>
  (tokens, row) =>
    fill(tokens, row, 1) - 1;

const decides = ({ path, isTaught, isUnstated, asksForSubject, band }: ProbeSet): boolean =>
  path.startsWith('validations/') && isTaught && !isUnstated && !asksForSubject && !band;

function corpusProbes(dataset: FactsDataset): TestSet[] {
  return probeFamilies(dataset).map((family) => {
    const { path, label, rows, chance, commonest, band } = family;
    const outline: SetOutline = {
      name: path,
      label,
      rows,
      chance,
      shortcut: shortcutOf(commonest),
      decides: decides(family),
      band: band && { cohort: band.cohort, fewest: band.fewest, most: band.most, mean: band.mean },
      backwards: family.asksForSubject ? (family.isTaught ? 'stated' : 'unstated') : undefined,
    };
    return probeSet(dataset.vocabulary, outline, lineWriterOf(family));
  });
}

/** The first probe file that decides is of the subject-object facts. */
function informationOf(dataset: FactsDataset): Information | undefined {
  const { design, counts, exposure, vocabulary } = dataset;
  const set = probeFamilies(dataset).find(decides);
  if (!set) return undefined;
  const fact = blankFact();
  const rows = indexesUpTo(Math.min(set.rows, MEASURED_PROBES)).flatMap((row) => {
    set.read(row, fact);
    return isIndependent(design, fact.relationship) ? answerRow(vocabulary, lineWriterOf(set), row) : [];
  });
  const correlated = design.correlated_pair ? exposure.seen.size : 0;
  return { facts: counts.statedObjectFacts - correlated, bits: independentBits(dataset), rows };
}

function editProbes(set: EditSet): TestSet[] {
  return set.probeFiles().map(({ path, group: { name, facts }, form, count, write }) => {
    const { chance, commonest } = groupBaselines(set.world, { name, facts });
    const isTrainedForm = form === set.forms.trained || isReverse(name);
    const otherForm = path.startsWith('ft_questions/') ? 'as questions' : 'in another form';
    const outline = {
      name: `${set.folder}/${path}`,
      label: isTrainedForm ? GROUP_LABELS[name] : `${GROUP_LABELS[name]}, ${otherForm}`,
      rows: count,
      chance,
      shortcut: shortcutOf(commonest),
      decides: false,
      fate: isTrainedForm && name !== 'censored' ? fateOf(name, set.scope.kind) : undefined,
    };
    return probeSet(set.world.vocabulary, outline, write);
  });
}

/**
 * The loss of a model that knows this very corpus: the entropy of a passage, less that of its first token, which is
 * given. Nearly all of it is the choice of subject, which nothing predicts.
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
  return ((whole - first) * Math.LN2 * count) / (passages.tokenCount - count);
}

function editPhase(set: EditSet, own: readonly TestSet[], ofCorpus: readonly TestSet[], { settings }: Plan): Phase {
  const { vocabulary } = set.world;
  const train = set.trainRows();
  const rowAt = (row: number): Row => answerRow(vocabulary, train.write, row);
  const batchSize = batchSizeFor(rowAt(0).tokens.length);
  const order = batchOrder(settings.seed, set.folder, train.count, batchSize);
  const steps = Math.ceil((EDIT_PASSES * train.count) / batchSize);
  return {
    name: set.folder,
    steps: Math.max(EDIT_STEPS.fewest, Math.min(EDIT_STEPS.most, steps)),
    learningRate: settings.learning_rate * EDIT_RATE_SHARE,
    stages: [],
    watched: own.filter(({ outline }) => outline.fate),
    tested: [...ofCorpus, ...own],
    batchAt: async (step) => order(step).map(rowAt),
  };
}

export function factsCourse(design: FactsDesign, plan: Plan): Course {
  const { seed, steps, batch_size, learning_rate } = plan.settings;
  const dataset = wholeDatasetOf(design);
  const { counts, exposure, vocabulary } = dataset;
  const passages = passagesOf(dataset);
  const order = batchOrder(seed, PRETRAIN, passages.count, batch_size);
  const ofCorpus = corpusProbes(dataset);
  const edits = editSetsOf(dataset).map((set) => ({ set, probes: editProbes(set) }));
  const pretraining: Phase = {
    name: PRETRAIN,
    steps,
    learningRate: learning_rate,
    stages: [],
    lowestLoss: lowestLossOf(passages),
    watched: ofCorpus.filter(({ outline: { band } }) => !band || band.cohort),
    tested: [...ofCorpus, ...edits.flatMap(({ probes }) => probes)],
    async batchAt(step) {
      return order(step)
        .map(passages.at)
        .map((tokens) => ({ tokens, labels: tokens }));
    },
  };
  return {
    scores: 'probes',
    phases: [pretraining, ...edits.map(({ set, probes }) => editPhase(set, probes, ofCorpus, plan))],
    corpus: {
      passesPerStep: batch_size / passages.count,
      repeats: counts.biographies / exposure.seen.size,
      isEven: exposure.seen.tiers.length === 1,
    },
    information: informationOf(dataset),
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
