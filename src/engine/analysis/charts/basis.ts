/** The words under a chart that say whether it is exact, or from what sample. */
import { countOf } from '../../settings/numbers';

export const EXACT = 'Exact';

export function basisOf(sampled: number, total: number, noun: string): string {
  return sampled >= total ? EXACT : `Sample of ${countOf(sampled, noun)}`;
}

export function firstRowsBasis(rows: number, total: number): string {
  return rows >= total ? EXACT : `Sample of the first ${countOf(rows, 'row')}`;
}
