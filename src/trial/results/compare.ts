/** Compares one quantity between the variants of a sweep, or between edits. */
import { countOf } from '../../engine/settings/numbers';
import { describeYardsticks } from './own-tests-lead';
import type { Quantity } from './quantities';
import { capitalised, formatAccuracy, formatWithInterval, type Verdict } from './wording';

/** Shares whose intervals all lie within this distance of each other are said to be about the same. */
export const SAME_WITHIN = 0.1;

export interface Contender {
  /** Words that follow "with", such as "width 32". */
  readonly name: string;
  readonly quantity: Quantity;
}

export interface ComparisonVerdict extends Verdict {
  readonly isDifferent?: boolean;
}

function describeProbes({ rows, chance, ownTest }: Quantity): string {
  if (rows === undefined) return '';
  if (ownTest) return ` Each run is tested on ${countOf(rows, 'row')}, where ${describeYardsticks(ownTest)}.`;
  return ` Each run is tested on ${countOf(rows, 'row')}${chance === undefined ? '' : `, where chance is ${formatAccuracy(chance)}`}.`;
}

/**
 * Compares the highest with the lowest. Their intervals must not overlap, which allows for picking them. `kind` is
 * what the contenders are, such as "variant".
 */
export function compareContenders(contenders: readonly Contender[], kind: string): ComparisonVerdict {
  const sorted = contenders.toSorted((a, b) => a.quantity.estimate.value - b.quantity.estimate.value);
  const [low, high] = [sorted[0], sorted[sorted.length - 1]];
  const { noun, isShare } = high.quantity;
  const subject = capitalised(noun);
  const numberOf = ({ quantity, name }: Contender) => `${formatWithInterval(quantity.estimate, isShare)} with ${name}`;
  if (low === high)
    return { finding: `${subject} is ${numberOf(high)}.`, context: `No other ${kind} has this result.` };

  const context = `It is ${numberOf(high)}, and ${numberOf(low)}.${describeProbes(high.quantity)}`;
  const hasOneRun = [low, high].some(({ quantity }) => quantity.estimate.byRun.length === 1);
  const caveat = 'That is of these models only; more runs would show whether it holds for other seeds.';
  const settled = hasOneRun ? ({ context: `${context} ${caveat}`, needs: 'runs' } as const) : { context };
  const [lowest, highest] = [low.quantity.estimate.interval, high.quantity.estimate.interval];
  if (lowest && highest && lowest[1] < highest[0])
    return { finding: `${subject} is higher with ${high.name} than with ${low.name}.`, ...settled, isDifferent: true };
  const ends = contenders.flatMap(({ quantity }) => quantity.estimate.interval ?? [0, 1]);
  if (isShare && Math.max(...ends) - Math.min(...ends) <= SAME_WITHIN)
    return { finding: `${subject} is about the same in every ${kind}.`, ...settled };
  return {
    finding: `The evidence is too thin to say whether ${noun} differs between the ${kind}s.`,
    context: `${context} More runs would settle it.`,
    needs: 'runs',
  };
}
