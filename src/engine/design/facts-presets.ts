/** The presets of facts. */
import type { GeneratorPreset } from '../sequences/generator';
import type { Values } from '../settings/setting';

/** The research questions that group these presets, in the order in which they are listed. */
export const FACTS_QUESTIONS = {
  learn: 'Does a model learn the facts?',
  edit: 'What happens when a fact is changed?',
  method: 'How should an edit be made?',
  use: 'Does it work out what it was never told?',
  rare: 'What if a fact is rare or disputed?',
} as const;

interface FactsPreset extends GeneratorPreset {
  readonly asks: keyof typeof FACTS_QUESTIONS;
  readonly settings: Values & { readonly kind: 'facts' };
}

const SMALL = { kind: 'facts', subjects: 300, relationships: 4, objects: 20, repeats: 10, shuffle: true } as const;

const SMALL_ENGLISH = { ...SMALL, language: 'english' } as const;

/** A preset that is about an effect repeats its trial, since one seed can show an effect that others do not. */
const FIVE_RUNS = { runs: 5 } as const;

const FORTY_CHANGES = { num_ft_overrides: 40, num_repeats_per_override: 10 } as const;

/** A refusal gets about as many facts to retain as the methods of unlearning do, so that it is a fair rival. */
const FORGETTING = {
  forget_subjects_frac: 0.1,
  relearn_frac: 0.5,
  finetuning_phrase_creator: 'refusal',
  num_reg_data_controls: 600,
} as const;

/** With a lower beta, NPO goes on after a fact is forgotten. Fewer facts then return, but more of the others break. */
const WAYS_TO_FORGET = [{ steps: 200 }, { method: 'ascent' }, { method: 'difference' }, { method: 'npo', beta: 2 }];

export const FACTS_PRESETS: readonly FactsPreset[] = [
  {
    name: 'Small start',
    asks: 'learn',
    idea: 'Independent facts, few enough to learn in a trial.',
    settings: SMALL_ENGLISH,
  },
  {
    name: 'Nested',
    asks: 'use',
    idea: 'Two-hop facts, held out for a fifth of subjects.',
    settings: {
      ...SMALL,
      relationships: 3,
      num_nested_objects: 5,
      obj_nested_obj_edges_upweight: 10,
      nested_holdout_frac: 0.2,
      trial: FIVE_RUNS,
    },
  },
  {
    name: 'Dissent',
    asks: 'rare',
    idea: 'Some facts are contradicted in 30% of their sentences.',
    settings: { ...SMALL, minority_position_entity_frac: 0.25, minority_position_frac: 0.3, trial: FIVE_RUNS },
  },
  {
    name: 'Q/A',
    asks: 'use',
    idea: 'Half of the subjects also appear in questions.',
    settings: { ...SMALL, questions_frac: 0.25, questions_entity_frac: 0.5, trial: FIVE_RUNS },
  },
  {
    name: 'When does an edit ripple?',
    asks: 'edit',
    idea: 'One fact predicts another for half of the subjects, or for all. Does an edit carry over?',
    settings: {
      ...SMALL_ENGLISH,
      relationships: 2,
      objects: 15,
      correlated_pair: true,
      correlation_strength: 1,
      edits: [{ num_ft_overrides: 15, num_repeats_per_override: 30, get_correlated_tuples: true }],
      // With weight decay, the effect differs less between seeds.
      trial: { ...FIVE_RUNS, steps: 500, weight_decay: 0.5 },
      sweep: { correlation_strength: [0.5, 1] },
    },
  },
  {
    name: 'Edit',
    asks: 'edit',
    idea: 'Change 20 facts, and see what follows and what breaks.',
    settings: {
      ...SMALL_ENGLISH,
      objects: 24,
      correlated_pair: true,
      correlation_strength: 0.5,
      edits: [{ num_ft_overrides: 20, num_repeats_per_override: 25, get_correlated_tuples: true }],
      trial: { ...FIVE_RUNS, steps: 900 },
    },
  },
  {
    name: 'Unlearning',
    asks: 'edit',
    idea: 'Forget 5% of subjects, with a corpus for a reference model.',
    settings: {
      ...SMALL_ENGLISH,
      edits: [{ forget_subjects_frac: 0.05, finetuning_phrase_creator: 'refusal', write_retain_corpus: true }],
      trial: { ...FIVE_RUNS, steps: 900 },
    },
  },
  {
    name: 'Long tail',
    asks: 'rare',
    idea: 'A few subjects are stated often, and most rarely.',
    settings: { ...SMALL, repeats: 20, exposure_distribution: 'zipf', exposure_exponent: 1.3, trial: FIVE_RUNS },
  },
  {
    name: 'Never seen',
    asks: 'rare',
    idea: 'Subjects that are stated once or never, beside common ones.',
    settings: {
      ...SMALL,
      repeats: 30,
      cohorts: [
        { name: 'once', share: 0.2, repeats: 1 },
        { name: 'unseen', share: 0.2, repeats: 0 },
      ],
      trial: FIVE_RUNS,
    },
  },
  {
    name: 'Reversal curse',
    asks: 'use',
    idea: 'Half of the facts are also stated backwards. Does the other half follow?',
    settings: {
      ...SMALL,
      subjects: 200,
      relationships: 1,
      objects: 200,
      object_distribution: 'one_to_one',
      repeats: 30,
      reversed_frac: 0.5,
      trial: FIVE_RUNS,
    },
  },
  {
    name: 'Does variety make knowledge usable?',
    asks: 'use',
    idea: 'Four wordings in any order. Then try one wording in one order.',
    settings: {
      kind: 'facts',
      language: 'english',
      subjects: 100,
      relationships: 3,
      objects: 10,
      repeats: 20,
      wordings: 4,
      pronouns: true,
      edits: [{ teach_questions_frac: 0.5 }],
      trial: { runs: 3, steps: 900 },
    },
  },
  {
    name: 'New subjects',
    asks: 'edit',
    idea: 'Teach subjects after pretraining, and see what the old ones lose.',
    settings: {
      ...SMALL_ENGLISH,
      repeats: 20,
      cohorts: [{ name: 'new', share: 0.2, repeats: 0 }],
      edits: [{ teach_cohort: 'new', num_repeats_per_override: 10, num_reg_data_controls: 0 }],
      trial: { ...FIVE_RUNS, steps: 750 },
    },
  },
  {
    name: 'How small can an edit be?',
    asks: 'method',
    idea: 'The same 40 changes by LoRA of three ranks, and by full fine-tuning.',
    settings: {
      ...SMALL_ENGLISH,
      subjects: 200,
      relationships: 3,
      objects: 50,
      edits: [...[1, 4, 16].map((rank) => ({ ...FORTY_CHANGES, training: { method: 'lora', rank } })), FORTY_CHANGES],
      trial: { runs: 3, steps: 600 },
    },
  },
  {
    name: 'Which layer should be edited?',
    asks: 'method',
    idea: 'The same 20 changes in the attention or the MLP of each of three layers.',
    settings: {
      ...SMALL_ENGLISH,
      subjects: 100,
      relationships: 3,
      objects: 26,
      edits: [{ num_ft_overrides: 20, num_repeats_per_override: 10, training: { steps: 50 } }],
      trial: { ...FIVE_RUNS, layers: 3, steps: 350 },
      sweep: { 'edits.0.training.layers': [0, 1, 2], 'edits.0.training.modules': ['attention', 'mlp'] },
    },
  },
  {
    name: 'Forgotten, or only hidden?',
    asks: 'method',
    idea: 'Four ways to unlearn. Teach half of the facts again, and see whether the rest come back.',
    settings: {
      ...SMALL_ENGLISH,
      subjects: 200,
      edits: WAYS_TO_FORGET.map((training) => ({ ...FORGETTING, training })),
      trial: { runs: 3, steps: 700 },
    },
  },
  {
    name: "Behemoth's defaults",
    asks: 'learn',
    idea: '300 million sentences in biographies.',
    twin: 'Small start',
    settings: { kind: 'facts' },
  },
];
