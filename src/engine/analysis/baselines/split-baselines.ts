/** Chance and the lowest loss of a split, which may be mixed from several parts. */

import { sumOf } from '../../arithmetic/sum';
import { labelsOf } from '../../formats/rows/token-split';
import { NO_LOSS } from '../../rows/batch';
import type { Split } from '../../sequences/dataset';
import type { Baselines } from '../../sequences/generator';
import type { SplitPart } from '../../sequences/layout';
import { oncePer } from '../../settings/once-per';
import { indexesUpTo } from '../charts/bins';

const SAMPLED_TOKENS = 50_000;

const formulaOf = ({ generator, test, design }: SplitPart): Baselines | undefined =>
  (test ?? generator)?.baselines?.(design);

/**
 * How often each label is predicted in the first rows, counted separately for each group that `groupOf` puts a row in.
 */
async function labelCounts<Group>(
  split: Split,
  groupOf: (index: number) => Group,
): Promise<Map<Group, Map<number, number>>> {
  const batch = await split.pick(indexesUpTo(Math.min(split.rows, Math.ceil(SAMPLED_TOKENS / split.width))));
  const groups = new Map<Group, Map<number, number>>();
  for (let row = 0; row < batch.rows; row++) {
    const counts = groups.get(groupOf(row)) ?? new Map<number, number>();
    groups.set(groupOf(row), counts);
    for (const label of (split.labelled ? labelsOf(batch, row) : batch.tokensOf(row)).subarray(1))
      if (label !== NO_LOSS) counts.set(label, (counts.get(label) ?? 0) + 1);
  }
  return groups;
}

/**
 * The baselines of a split, measured on a sample. Each part is weighted by its number of answers, and a part with no
 * formula is guessed by its commonest answer.
 */
async function measured(split: Split): Promise<Baselines> {
  const counted = await labelCounts(split, (index) => (split.labelled ? split.partOf(index) : undefined));
  let [answers, right, loss] = [0, 0, 0];
  for (const [part, counts] of counted) {
    const [known, tallies] = [part && formulaOf(part), [...counts.values()]];
    const own = sumOf(tallies);
    answers += own;
    right += known ? known.chanceAccuracy * own : tallies.reduce((most, count) => Math.max(most, count), 0);
    loss += (known?.lowestLoss ?? Number.NaN) * own;
  }
  return {
    chanceAccuracy: right / Math.max(1, answers),
    guess: counted.size > 1 ? 'the mean of its parts' : `the commonest ${split.labelled ? 'answer' : 'token'}`,
    lowestLoss: Number.isNaN(loss) ? undefined : loss / Math.max(1, answers),
  };
}

function formulaFor({ parts }: Split): Baselines | undefined {
  return parts.length === 1 ? formulaOf(parts[0]) : undefined;
}

export const baselinesOf = oncePer(async (split: Split): Promise<Baselines> => formulaFor(split) ?? measured(split));

/**
 * The baselines that a preview shows. For rows without labels that is only a formula, because the commonest token of a
 * sample says little.
 */
export async function shownBaselines(split: Split): Promise<Baselines | undefined> {
  return split.labelled ? baselinesOf(split) : formulaFor(split);
}
