/** The words for the variants of a sweep, in sentences and charts. */
import { labelOfValue } from '../../engine/design/labels';
import type { VariantOutcome } from '../experiment/experiment';

type Labels = VariantOutcome['labels'];

/** These words keep their capitals in the middle of a sentence. */
const PROPER_NAME = /^(Canon|Zipf|Markov|Dyck|Free Transformer|\w+[A-Z])/;

const lowered = (label: string): string => (PROPER_NAME.test(label) ? label : label.toLowerCase());

/** A swept setting's label without the group that it is in, unless both swept settings would then have the same. */
export function shortLabelOf(labels: Labels, path: string): string {
  const shortened = (label: string): string => label.replace(/^(Trial|Edit \d+(: Training[^:]*)?): /, '');
  const areApart = new Set(Object.values(labels).map(shortened)).size === Object.keys(labels).length;
  return areApart ? shortened(labels[path]) : labels[path].replaceAll(':', '');
}

/** The options of these settings, such as "delta rule" and "LoRA", say by themselves what they are of. */
const SELF_EXPLAINING = /\.(mixer|method|model|curriculum)$/;

/** One swept value in words that can follow "with". */
export function describeValue(labels: Labels, path: string, value: unknown): string {
  const label = labelOfValue(path, value);
  // Any other text is the user's own, and stays as it is.
  const text = label === String(value) ? label : lowered(label);
  return SELF_EXPLAINING.test(path) ? text : `${lowered(shortLabelOf(labels, path))} ${text}`;
}

/** Names a variant by its swept values, as in "width 32 and repeats 10". */
export function describeVariant({ values, labels }: Pick<VariantOutcome, 'values' | 'labels'>): string {
  return Object.entries(values)
    .map(([path, value]) => describeValue(labels, path, value))
    .join(' and ');
}
