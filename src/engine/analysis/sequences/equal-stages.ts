/** Finds bounds that divide the training rows into stages of about equal size. */
import type { SequencesDataset } from '../../sequences/dataset';
import type { Stage } from '../../sequences/stages';
import { InputError } from '../../settings/problem';
import { firstFeatures } from './stage-counts';

/**
 * For each boundary between equal parts, the two values on either side of it. The result is undefined if there are too
 * few different values.
 */
function boundariesOf(values: readonly number[], parts: number): [number, number][] | undefined {
  const sorted = values.toSorted((a, b) => a - b);
  const gaps = sorted.flatMap((value, place) => (place > 0 && value > sorted[place - 1] ? [place] : []));
  const nearest = (wanted: number): number =>
    gaps.reduce((best, gap) => (Math.abs(gap - wanted) < Math.abs(best - wanted) ? gap : best), Infinity);
  const chosen = new Set(Array.from({ length: parts - 1 }, (_, part) => nearest(((part + 1) * sorted.length) / parts)));
  if (chosen.size < parts - 1 || chosen.has(Infinity)) return undefined;
  return Array.from(chosen, (gap) => [sorted[gap - 1], sorted[gap]]);
}

/** A number with few digits, strictly between two features, which have six decimals. */
function between([low, high]: readonly [number, number]): number {
  const roundings = [1, 2, 3, 4, 5, 6, 7].map((digits) => Number(((low + high) / 2).toFixed(digits)));
  return roundings.find((value) => value > low && value < high) ?? high;
}

export type Bounds = Pick<Stage, 'min_length' | 'max_length' | 'min_entropy' | 'max_entropy'>;

/** Bounds that leave no row out, and give each stage about as many: by length where rows differ in it, else by entropy. */
export async function equalBounds({ train }: SequencesDataset, parts: number): Promise<Bounds[]> {
  const features = await firstFeatures(train);
  const [lengths, entropies] = (['length', 'entropy'] as const).map((key) =>
    boundariesOf(
      features.map((row) => row[key]),
      parts,
    ),
  );
  if (!lengths && !entropies) {
    const cause = `The rows differ too little in length and entropy to make ${parts} stages.`;
    throw new InputError({ cause, fix: 'Raise length_variation, or ask for fewer.' });
  }
  const from = (part: number): Bounds =>
    lengths ? { min_length: lengths[part][0] + 1 } : { min_entropy: entropies && between(entropies[part]) };
  const upTo = (part: number): Bounds =>
    lengths ? { max_length: lengths[part][0] } : { max_entropy: entropies && between(entropies[part]) };
  return Array.from({ length: parts }, (_, part) => ({
    ...(part > 0 && from(part - 1)),
    ...(part < parts - 1 && upTo(part)),
  }));
}
