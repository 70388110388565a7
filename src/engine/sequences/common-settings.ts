/** The settings of sizes and variations that all generators of sequences share. */
import type * as z from 'zod/mini';
import { shareOf } from '../random/share';
import { isOneOf } from '../settings/setting';
import { choice, decimal, share, toggle, wholeNumber } from '../settings/setting-types';
import { SEQUENCE_LIMITS } from './limits';

function splitSize(label: string, help: string, fallback: number, min: number): z.ZodMiniType<number> {
  return wholeNumber({ group: 'Size', label, help, default: fallback, min, max: SEQUENCE_LIMITS.rows });
}

/** The settings that every generator may read. */
export const COMMON_SETTINGS = {
  vocab_size: wholeNumber({
    group: 'Size',
    label: 'Vocabulary',
    help: 'How many token IDs there are, counted from 0.',
    default: 10_000,
    min: 2,
    max: SEQUENCE_LIMITS.vocabulary,
    slider: { min: 10, max: 100_000 },
  }),
  seq_length: wholeNumber({
    group: 'Size',
    label: 'Length',
    help: 'The most tokens that a sequence has.',
    default: 512,
    min: 1,
    max: SEQUENCE_LIMITS.length,
    slider: { min: 8, max: 2000 },
  }),
  num_train: splitSize('Training rows', 'Sequences that a model trains on.', 50_000, 1),
  num_val: splitSize('Validation rows', 'Sequences held out to measure progress.', 5000, 0),
  num_test: splitSize('Test rows', 'Sequences held out for a final test.', 0, 0),
  disjoint_splits: toggle({
    group: 'Size',
    label: 'Disjoint splits',
    help: 'Keeps training rows out of the other splits.',
  }),

  noise_probability: share({
    group: 'Variation',
    label: 'Noise',
    help: 'The chance that a token is replaced by a random one.',
    default: 0,
  }),
  length_variation: share({
    group: 'Variation',
    label: 'Length variation',
    help: 'Each sequence is shortened at random, by up to this share of the length.',
    default: 0,
  }),
  vocab_distribution: choice({
    group: 'Variation',
    label: 'Token frequency',
    help: 'Zipf makes low IDs common and high ones rare.',
    options: ['uniform', 'zipf'],
    default: 'uniform',
  }),
  zipf_exponent: decimal({
    group: 'Variation',
    label: 'Zipf exponent',
    help: 'The higher it is, the more the low IDs dominate: token k has weight 1 / k to this power.',
    needs: isOneOf('vocab_distribution', 'zipf'),
    default: 1,
    min: 0,
    max: 4,
    slider: { min: 0, max: 3, step: 0.05 },
  }),
};

export type CommonDesign = z.output<z.ZodMiniObject<typeof COMMON_SETTINGS>> & {
  readonly seed: number;
  readonly pad_token: number;
  readonly answers_in_input: boolean;
  readonly task_test_rows: number;
};

export function shortestLength({ length_variation, seq_length }: CommonDesign): number {
  return Math.max(1, shareOf(1 - length_variation, seq_length));
}
