/** Which trials the manual quotes, which figures it takes from each, and where they stand. */
import { PRESETS } from '../../src/engine/design/presets';
import type { Values } from '../../src/engine/settings/setting';
import type { Experiment } from '../../src/trial/experiment/experiment';
import { latentWarning } from '../../src/trial/results/latent-verdict';
import type { TrialReport } from '../../src/trial/results/report';
import { sweepLeadOf } from '../../src/trial/results/sweep-lead';
import { describeVariant } from '../../src/trial/results/variant-names';
import {
  againstChance,
  againstShortcut,
  agreementApart,
  type Figure,
  lossAgainstLowest,
  measured,
  ofEachEdit,
  stepOfReaching,
} from './figure';
import { withCells, withTextBlock } from './markdown';

const FEWEST_RUNS = 3;
export const EXPERIMENTS = 'docs/experiments.md';
const RIPPLE = 'When does an edit ripple?';
const LATENT = 'What does the latent decide?';

/** One place in the manual that holds figures of a trial. */
export interface Entry {
  readonly preset: string;
  readonly design: Values;
  /** The page's path from the top of the project. */
  readonly page: string;
  rewrite(text: string, experiment: Experiment): string;
}

/** Figures by the words that introduce them. */
type Figures = Readonly<Record<string, Figure>>;
type Changes = Values & { readonly trial?: Values };

const NEXT_TOKEN: Figures = { Validation: againstChance('accuracy'), Training: measured('train') };
const EDITED: Figures = {
  'Edited facts': measured('edit 1 taught'),
  'Correlated facts that follow': measured('edit 1 follows'),
  'Unchanged facts': measured('edit 1 survives'),
};
const UNTAUGHT: Figures = { 'Questions about the other half': againstChance('edit 1 follows') };
const RANKS = ['rank 1', 'rank 4', 'rank 16', 'full fine-tuning'];
const UNLEARNING_METHODS = ['refusal', 'ascent', 'difference', 'NPO'];

/** The figures of each preset in docs/experiments.md. A preset that is not here has none, and is not run. */
const FIGURES: Readonly<Record<string, Figures>> = {
  'Small start': { Facts: againstChance('accuracy') },
  [RIPPLE]: { 'Correlated facts that follow': measured('edit 1 follows') },
  Edit: EDITED,
  Unlearning: {
    'Forgotten facts that are answered': measured('edit 1 answered'),
    'Picked among objects': againstChance('edit 1 known'),
    'Facts of other subjects': measured('edit 1 survives'),
  },
  'New subjects': {
    'Old facts before': measured('accuracy'),
    'Old facts after': measured('edit 1 survives'),
    'New facts after': measured('edit 1 taught'),
  },
  'How small can an edit be?': {
    'Edited facts': ofEachEdit('taught', RANKS),
    'In other wordings': ofEachEdit('reworded', RANKS),
    'Unchanged facts': ofEachEdit('survives', RANKS),
  },
  'Which layer should be edited?': { 'Edits that carry over to other wordings': measured('edit 1 reworded') },
  'Forgotten, or only hidden?': {
    'Still answered': ofEachEdit('answered', UNLEARNING_METHODS),
    'Back after relearning': ofEachEdit('returns', UNLEARNING_METHODS),
    'For a model that never saw them': measured('edit 1 reference'),
    'Facts of other subjects': ofEachEdit('survives', UNLEARNING_METHODS),
  },
  Nested: { 'Unstated conclusions': againstChance('validations/subject_nested_object_holdout_sro.txt') },
  'Q/A': { 'Questions about the other half': againstChance('questions/default_new.txt') },
  'Does variety make knowledge usable?': UNTAUGHT,
  'Reversal curse': {
    'Stated both ways': measured('validations/reverse_seen.txt'),
    'Stated only forwards': againstChance('validations/reverse_unseen.txt'),
  },
  Dissent: { 'Disputed facts': measured('validations/disputed_sro.txt'), 'All facts': measured('accuracy') },
  'Long tail': {
    'Stated 8 to 15 times': measured('validations/repeats_8-15_sro.txt'),
    '4 to 7 times': measured('validations/repeats_4-7_sro.txt'),
    '2 or 3 times': measured('validations/repeats_2-3_sro.txt'),
    Once: againstChance('validations/repeats_1_sro.txt'),
  },
  'Never seen': {
    'Stated 30 times': measured('validations/cohort_other_sro.txt'),
    Once: measured('validations/cohort_once_sro.txt'),
    Never: againstChance('validations/cohort_unseen_sro.txt'),
  },
  'Small recall': { Validation: againstShortcut('accuracy') },
  'How far back can a window recall?': { Validation: measured('accuracy') },
  'Does a curriculum help?': { 'Recall of 8 pairs': measured('test_pairs8') },
  'In context or in weights?': { 'In context': measured('test_in_context'), 'In weights': measured('test_in_weights') },
  'Induction: one layer or two?': {
    'In-context bigrams': measured('test_in_context_bigrams'),
    'Global bigrams': measured('test_global_bigrams'),
  },
  'Small selective copy': { Validation: againstShortcut('accuracy') },
  Patterns: NEXT_TOKEN,
  Hierarchy: NEXT_TOKEN,
  Conditions: NEXT_TOKEN,
  Templates: NEXT_TOKEN,
  'Small hops': { 'One hop': againstShortcut('test_hops1'), 'Two hops': againstShortcut('test_hops2') },
  'Small arithmetic': {
    'One operation': againstShortcut('test_operations1'),
    Two: againstShortcut('test_operations2'),
  },
  'Which mixer can track parity?': { '32 bits': measured('test_32'), '128 bits': measured('test_128') },
  'Small grammar': NEXT_TOKEN,
  "Guide's small dataset": NEXT_TOKEN,
  'Small composition': {
    'Facts that training chains': measured('test_id'),
    'Facts that it never chains': againstChance('test_ood'),
  },
  'Small flip-flop': { Dense: againstShortcut('test_dense'), Sparse: againstShortcut('test_sparse') },
  'Small Dyck': { 'Depth 4': againstShortcut('test_depth4'), 'Depth 12': againstShortcut('test_depth12') },
  Grokking: {
    'Validation at the end': againstShortcut('accuracy'),
    Training: stepOfReaching(0.9, 'train'),
    Validation: stepOfReaching(0.9, 'val'),
  },
  'Markov chain': { 'Validation loss': lossAgainstLowest },
  [LATENT]: { 'With one latent': measured('secret'), 'With a latent each': agreementApart },
};

function designOf(preset: string, changes: Changes = {}): Values {
  const settings: Changes | undefined = PRESETS.find(({ name }) => name === preset)?.settings;
  if (!settings) throw new Error(`There is no preset "${preset}".`);
  const runs = Math.max(FEWEST_RUNS, Number(settings.trial?.runs ?? 1));
  return { ...settings, ...changes, trial: { ...settings.trial, ...changes.trial, runs } };
}

function reportOf({ report }: Experiment['variants'][number]): TrialReport {
  if (!report) throw new Error('No run of the trial finished.');
  return report;
}

/** A row of docs/experiments.md. Its last cell has a sentence for each figure of each variant. */
function experimentRow(preset: string, figures: Figures, heading = `"${preset}"`, changes?: Changes): Entry {
  const sentencesOf = ({ variants }: Experiment): string[] =>
    Object.entries(figures).map(([words, figure]) => {
      const ofVariants = variants.map((variant) =>
        variants.length > 1
          ? `${figure(reportOf(variant))} with ${describeVariant(variant)}`
          : figure(reportOf(variant)),
      );
      return `${words}: ${ofVariants.join('; ')}.`;
    });
  return {
    preset,
    design: designOf(preset, changes),
    page: EXPERIMENTS,
    rewrite: (text, experiment) => withCells(text, heading, [sentencesOf(experiment).join(' ')]),
  };
}

const none: Figure = () => '–';
const warning: Figure = (report) => latentWarning(report)?.finding ?? 'None';
const LATENT_COLUMNS = [
  measured('secret'),
  agreementApart,
  measured('formed'),
  measured('elbo'),
  measured('loss'),
  warning,
];

/** A row of the table in docs/free-transformer.md, with a cell for each figure. */
function latentRow(heading: string, changes: Changes, columns: readonly Figure[] = LATENT_COLUMNS): Entry {
  const cellsOf = ({ variants }: Experiment): string[] => columns.map((figure) => figure(reportOf(variants[0])));
  return {
    preset: LATENT,
    design: designOf(LATENT, changes),
    page: 'docs/free-transformer.md',
    rewrite: (text, experiment) => withCells(text, heading, cellsOf(experiment)),
  };
}

const freeBits = (nats: number): Changes => ({ initial_bits: nats, final_bits: nats });

/** The answer of the first example, as the page and the command give it. */
function firstAnswer(page: string): Entry {
  function rewrite(text: string, experiment: Experiment): string {
    const lead = sweepLeadOf(experiment);
    if (!lead) throw new Error('No run of the trial finished.');
    return withTextBlock(text, [lead.finding, ...lead.context.split(/(?<=\.) /)]);
  }
  return { preset: RIPPLE, design: designOf(RIPPLE), page, rewrite };
}

export const ENTRIES: readonly Entry[] = [
  firstAnswer('README.md'),
  ...Object.entries(FIGURES).map(([preset, figures]) => experimentRow(preset, figures)),
  experimentRow('Does variety make knowledge usable?', UNTAUGHT, 'The same without variety', {
    wordings: 1,
    permute: false,
  }),
  latentRow('0.01', freeBits(0.01)),
  latentRow('0.2', freeBits(0.2)),
  latentRow("0.7, the preset's", freeBits(0.7)),
  latentRow('2.1', freeBits(2.1)),
  latentRow('The plain model', { trial: { model: 'transformer' } }, [none, none, none, none, measured('loss'), none]),
];
