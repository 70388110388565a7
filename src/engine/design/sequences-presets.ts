/** The presets of sequences: those that are made here, and then those that the generators bring. */
import { canShowAnswers, isListed } from '../sequences/design-generators';
import type { GeneratorPreset } from '../sequences/generator';
import type { SEQUENCE_QUESTIONS } from '../sequences/questions';
import { GENERATORS } from '../sequences/registry';
import type { Values } from '../settings/setting';

interface SequencesPreset extends GeneratorPreset {
  readonly asks: keyof typeof SEQUENCE_QUESTIONS;
  readonly settings: Values & { readonly kind: 'sequences' };
}

const SHORT = { kind: 'sequences', vocab_size: 1000, seq_length: 128, num_train: 1000, num_val: 100 } as const;

/** With few tokens and many rows, a tiny model has to find the structure, and cannot get by on memory. */
const LEARNABLE = { kind: 'sequences', vocab_size: 32, seq_length: 48, num_train: 20_000, num_val: 500 } as const;

const RECALL = { generator: 'associative_recall', power_a: 1, vocab_size: 64, num_train: 50_000 } as const;

const RECALL_LEVELS = [2, 4, 8].map((pairs) => ({
  name: `pairs${pairs}`,
  overrides: { num_pairs: pairs, seq_length: 4 * pairs },
}));

const TASK = { kind: 'sequences', num_train: 10_000, num_val: 1000, disjoint_splits: true } as const;

/**
 * The settings of a task's preset. Answers are hidden and the splits are disjoint, unless the preset says otherwise.
 */
function taskSettings(own: Values): SequencesPreset['settings'] {
  const { answers_in_input = false, ...others } = own;
  const shows = canShowAnswers(own) && { answers_in_input };
  return { ...(isListed(own) ? { kind: TASK.kind } : TASK), ...shows, ...others };
}

export const SEQUENCES_PRESETS: readonly SequencesPreset[] = [
  {
    name: 'Small recall',
    asks: 'recall',
    idea: 'Look up the values of 4 keys, short enough to learn in a trial.',
    settings: taskSettings({ ...RECALL, seq_length: 16 }),
  },
  {
    name: 'How far back can a window recall?',
    asks: 'recall',
    idea: 'Recall in 32 tokens, by attention that reads only the latest 4, 8, 16 or 32.',
    settings: taskSettings({
      ...RECALL,
      seq_length: 32,
      trial: { runs: 3, steps: 600 },
      sweep: { 'trial.window': [4, 8, 16, 32] },
    }),
  },
  {
    name: 'Patterns',
    asks: 'structure',
    idea: 'Repeats, runs and mirrors among random tokens.',
    settings: { ...LEARNABLE, generator: 'pattern', pattern_probability: 0.6, trial: { runs: 3, steps: 500 } },
  },
  {
    name: 'Hierarchy',
    asks: 'structure',
    idea: 'Themes within themes.',
    settings: { ...SHORT, generator: 'hierarchical' },
  },
  {
    name: 'Conditions',
    asks: 'structure',
    idea: 'The first token governs the rest.',
    settings: {
      ...LEARNABLE,
      generator: 'conditional',
      vocab_size: 64,
      seq_length: 24,
      num_conditions: 6,
      disjoint_splits: true,
      trial: { runs: 3, steps: 300 },
    },
  },
  {
    name: 'Templates',
    asks: 'structure',
    idea: 'A fixed frame around random tokens.',
    settings: { ...SHORT, generator: 'template' },
  },
  {
    name: 'Does a curriculum help?',
    asks: 'recall',
    idea: 'Recall of 2, 4 and then 8 pairs, against the same rows in a random order.',
    settings: taskSettings({
      ...RECALL,
      vocab_size: 256,
      seq_length: 32,
      num_pairs: 8,
      num_train: 30_000,
      stages: RECALL_LEVELS.map((level) => ({ ...level, steps: 150 })),
      test_splits: RECALL_LEVELS.map((level) => ({ ...level, rows: 200 })),
      trial: { runs: 5, steps: 450 },
      sweep: { 'trial.curriculum': ['stages', 'none'] },
    }),
  },
  {
    name: 'Curriculum',
    twin: 'Does a curriculum help?',
    asks: 'recall',
    idea: 'A noisy mixture in three stages, short rows first and long, varied ones last.',
    settings: {
      ...SHORT,
      generator: 'mixture',
      seq_length: 256,
      num_train: 2000,
      length_variation: 0.9,
      noise_probability: 0.02,
      disjoint_splits: true,
      stages: [
        { name: 'short', max_length: 96, steps: 2000 },
        { name: 'plain', min_length: 97, max_entropy: 6, steps: 3000 },
        { name: 'varied', min_length: 97, min_entropy: 6, steps: 5000 },
      ],
    },
  },
  {
    name: 'Your own code',
    asks: 'own',
    idea: 'A JavaScript function makes each row.',
    settings: { ...SHORT, generator: 'custom' },
  },
  {
    name: "Guide's small dataset",
    asks: 'own',
    idea: '1,000 random sequences of 128 tokens.',
    settings: { ...SHORT, generator: 'random' },
  },
  {
    name: "Guide's large dataset",
    asks: 'own',
    twin: "Guide's small dataset",
    idea: '50,000 random sequences of 512 tokens.',
    settings: { kind: 'sequences', generator: 'random' },
  },
  ...GENERATORS.flatMap(({ name: generator, defaults, asks = 'own', presets = [] }) =>
    presets.map(
      (preset): SequencesPreset => ({
        ...preset,
        asks,
        settings: taskSettings({ generator, ...defaults, ...preset.settings }),
      }),
    ),
  ),
];
