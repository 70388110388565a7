/** What the colours of a chart or a sample stand for. The page's theme decides the colours themselves. */
import { ROLES } from '../../facts/language/language';

/** Tones for things that have no role and only need to be told apart. The first five also mark kinds of token. */
const TOLD_APART = ['pattern', 'noise', 'theme', 'control', 'mirror', 'violet', 'olive'] as const;

export const TONES = [...ROLES, ...TOLD_APART, 'shortcut', 'plain'] as const;

/** What a colour stands for. Data that has no role is `plain`. */
export type Tone = (typeof TONES)[number];

/** The tones of runs, variants, edits and stages, in turn. The best shortcut is drawn beside these, so it has its own. */
export const DISTINCT_TONES: readonly Tone[] = TOLD_APART;
