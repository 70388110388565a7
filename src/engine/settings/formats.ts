/** The table of output formats with what each can hold, and the setting and the check that are made from it. */
import type * as z from 'zod/mini';
import { formatCount } from './numbers';
import type { Problem } from './problem';
import { choices } from './setting-types';

export const UINT16_IDS = 65_536;

/** What a format of rows can hold, and what reads it. */
export interface FormatTraits {
  /**
   * Where the format keeps the labels of a scored task: under a key of each row, or in a file of their own. It is
   * absent if the format cannot hold labels.
   */
  readonly labels?: 'key' | 'file';
  /** How a row's length is known. Rows of a `stream` stand end to end, with nothing between. */
  readonly lengths: 'row' | 'file' | 'stream';
  readonly largestId?: number;
  readonly readers: readonly ('loader.py' | 'datasets' | 'LitGPT' | 'nanoGPT' | 'NumPy' | 'PyTorch' | 'pyarrow')[];
}

/** The formats of rows, in the order in which designs list them. */
export const FORMAT_TRAITS = {
  text: { lengths: 'row', readers: ['datasets', 'LitGPT'] },
  jsonl: { labels: 'key', lengths: 'row', readers: ['loader.py', 'datasets'] },
  npy: { labels: 'file', lengths: 'file', readers: ['loader.py', 'NumPy'] },
  bin: { lengths: 'stream', largestId: UINT16_IDS - 1, readers: ['nanoGPT'] },
  pt: { labels: 'file', lengths: 'file', readers: ['loader.py', 'PyTorch'] },
  parquet: { labels: 'key', lengths: 'row', readers: ['datasets', 'pyarrow'] },
  litdata: { lengths: 'stream', readers: ['LitGPT'] },
} as const satisfies Record<string, FormatTraits>;

export type RowFormat = keyof typeof FORMAT_TRAITS;
/** Two formats of facts have no rows of tokens: `lm_eval` holds the probes, and `chat` the sentences as text for tuning. */
export type Format = RowFormat | 'lm_eval' | 'chat';

export const ROW_FORMATS = Object.keys(FORMAT_TRAITS) as RowFormat[];

/** The formats among `formats` that hold rows and whose traits pass a test. */
export function rowFormats(
  formats: readonly Format[],
  passes: (traits: FormatTraits) => unknown = () => true,
): RowFormat[] {
  return ROW_FORMATS.filter((format) => formats.includes(format) && passes(FORMAT_TRAITS[format]));
}

export function readBy(formats: readonly Format[], reader: FormatTraits['readers'][number]): RowFormat[] {
  return rowFormats(formats, ({ readers }) => readers.includes(reader));
}

const FORMAT_LABELS = {
  jsonl: 'JSONL',
  npy: '.npy',
  bin: '.bin',
  pt: '.pt',
  litdata: 'LitData',
  lm_eval: 'lm-eval',
};

export function formatsSetting<Option extends Format>(
  options: readonly Option[],
  fallback: NoInfer<Option>,
): z.ZodMiniType<Option[]> {
  return choices({
    group: 'Output',
    label: 'Formats',
    help:
      options.length > ROW_FORMATS.length
        ? 'Each holds the same tokens in the same order, except that lm-eval holds the probes, and Chat the text for TRL.'
        : 'Each holds the same tokens in the same order.',
    options,
    optionLabels: FORMAT_LABELS,
    default: [fallback],
  });
}

export function* formatProblems(formats: readonly Format[], vocabSize: number): Generator<Problem> {
  for (const format of rowFormats(formats)) {
    const { largestId = Infinity, readers }: FormatTraits = FORMAT_TRAITS[format];
    if (vocabSize - 1 <= largestId) continue;
    const cause = `${readers[0]} reads ${format} with IDs up to ${formatCount(largestId)}, and this design has IDs up to ${formatCount(vocabSize - 1)}.`;
    yield { field: 'formats', cause, fix: 'Use npy, or a smaller vocabulary.' };
  }
}
