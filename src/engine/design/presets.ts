/** The ready-made designs that the page offers, grouped by the research question that each asks. */
import type { GeneratorPreset } from '../sequences/generator';
import { SEQUENCE_QUESTIONS } from '../sequences/questions';
import type { Kind } from './design';
import { FACTS_PRESETS, FACTS_QUESTIONS } from './facts-presets';
import { SEQUENCES_PRESETS } from './sequences-presets';

/** The questions that group the presets, in the order in which they are listed. */
export const QUESTIONS = { ...FACTS_QUESTIONS, ...SEQUENCE_QUESTIONS } as const;

export interface Preset extends GeneratorPreset {
  readonly asks: keyof typeof QUESTIONS;
  readonly settings: { readonly kind: Kind; readonly [key: string]: unknown };
}

/** All presets. A new design starts as the first preset of its kind, which a trial learns within a minute. */
export const PRESETS: readonly Preset[] = [...FACTS_PRESETS, ...SEQUENCES_PRESETS];
