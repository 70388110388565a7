import type * as z from 'zod/mini';
import { formatCount } from './numbers';
import type { Problem } from './problem';
import { choices } from './setting';

export const FORMATS = ['text', 'jsonl', 'npy', 'bin', 'pt', 'parquet', 'litdata'] as const;
export type Format = (typeof FORMATS)[number];

export const FORMATS_WITH_LABELS: readonly Format[] = ['jsonl', 'npy', 'pt', 'parquet'];
/** They have rows end to end, with nothing between. */
export const STREAM_FORMATS: readonly Format[] = ['bin', 'litdata'];

export const UINT16_IDS = 65_536;

export function formatsSetting(fallback: Format): z.ZodMiniType<Format[]> {
  return choices({
    group: 'Output',
    label: 'Formats',
    help: 'All hold the same tokens in the same order.',
    options: FORMATS,
    default: [fallback],
  });
}

export function* formatProblems(formats: readonly Format[], vocabSize: number): Generator<Problem> {
  if (!formats.includes('bin') || vocabSize <= UINT16_IDS) return;
  const cause = `nanoGPT reads bin as 16-bit IDs, up to 65,535, and this design has IDs up to ${formatCount(vocabSize - 1)}.`;
  yield { field: 'formats', cause, fix: 'Use npy, or a smaller vocabulary.' };
}
