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

const formulaOf = ({ generator, design }: SplitPart): Baselines | undefined => generator?.baselines?.(design);

/** How often each label is among those that are predicted in the first rows. `ownerOf` says whose a row is. */
async function labelCounts<Owner>(
  split: Split,
  ownerOf: (index: number) => Owner,
): Promise<Map<Owner, Map<number, number>>> {
  const batch = await split.pick(indexesUpTo(Math.min(split.rows, Math.ceil(SAMPLED_TOKENS / split.width))));
  const owners = new Map<Owner, Map<number, number>>();
  for (let row = 0; row < batch.rows; row++) {
    const counts = owners.get(ownerOf(row)) ?? new Map<number, number>();
    owners.set(ownerOf(row), counts);
    for (const label of (split.labelled ? labelsOf(batch, row) : batch.tokensOf(row)).subarray(1))
      if (label !== NO_LOSS) counts.set(label, (counts.get(label) ?? 0) + 1);
  }
  return owners;
}

/** Each part of a scored split weighs as much as its answers. One with no formula is guessed by its commonest answer. */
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

/** Without labels, only a formula is worth showing: the commonest token of a sample says little. */
export async function shownBaselines(split: Split): Promise<Baselines | undefined> {
  return split.labelled ? baselinesOf(split) : formulaFor(split);
}
