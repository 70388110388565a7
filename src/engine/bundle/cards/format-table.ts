/** The table of formats on a dataset card. */
import { FORMAT_TRAITS, type Format, type FormatTraits, rowFormats } from '../../settings/formats';
import { markdownTable } from './markdown';

const LENGTHS: Record<FormatTraits['lengths'], string> = {
  row: 'Each row has its own',
  file: 'In `*_lengths`, if rows differ',
  stream: 'Not kept: rows stand end to end',
};
const LABELS = { key: 'Under `labels`', file: 'In `*_labels`', none: '**Not kept**' };

/** What the chosen formats hold, for a card. */
export function formatTable(formats: readonly Format[], isLabelled: boolean): string {
  const rows = rowFormats(formats).map((format) => {
    const { readers, lengths, labels }: FormatTraits = FORMAT_TRAITS[format];
    return [`\`${format}\``, readers.join(', '), LENGTHS[lengths], ...(isLabelled ? [LABELS[labels ?? 'none']] : [])];
  });
  return markdownTable(['Format', 'Read by', 'Lengths', ...(isLabelled ? ['Labels'] : [])], rows);
}
