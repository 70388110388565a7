/** Chance and the lowest loss of a split, which may be mixed from several parts. */

import { labelsOf } from '../../formats/rows/token-split';
import { NO_LOSS } from '../../rows/batch';
import type { Split } from '../../sequences/dataset';
import type { Baselines } from '../../sequences/generator';
import type { SplitPart } from '../../sequences/layout';
import { oncePer } from '../../settings/once-per';

const SAMPLED_TOKENS = 50_000;

const formulaOf = ({ generator, test, design }: SplitPart): Baselines | undefined =>
  (test ?? generator)?.baselines?.(design);

/** The answers of one part in a sample. */
interface Answers {
  count: number;
  readonly known?: Baselines;
  /** How often each label is an answer. They are counted only if no formula is known. */
  readonly byLabel: Map<number, number>;
}

/** The answers in the first rows, for each part in turn. Rows without labels count as one part, with no formula. */
async function sampledAnswers(split: Split): Promise<Answers[]> {
  const byPart = new Map<SplitPart | undefined, Answers>();
  for await (const batch of split.batches(0, Math.min(split.rows, Math.ceil(SAMPLED_TOKENS / split.width)))) {
    for (let row = 0; row < batch.rows; row++) {
      const part = split.labelled ? split.partOf(batch.firstRow + row) : undefined;
      const answers = byPart.get(part) ?? { count: 0, known: part && formulaOf(part), byLabel: new Map() };
      byPart.set(part, answers);
      const labels = split.labelled ? labelsOf(batch, row) : batch.tokensOf(row);
      for (let place = 1; place < labels.length; place++) {
        const label = labels[place];
        if (label === NO_LOSS) continue;
        answers.count++;
        if (!answers.known) answers.byLabel.set(label, (answers.byLabel.get(label) ?? 0) + 1);
      }
    }
  }
  return [...byPart.values()];
}

/**
 * The baselines of a split, measured on a sample. Each part is weighted by its number of answers, and a part with no
 * formula is guessed by its commonest answer.
 */
async function measured(split: Split): Promise<Baselines> {
  const parts = await sampledAnswers(split);
  let [answers, right, loss] = [0, 0, 0];
  for (const { count, known, byLabel } of parts) {
    answers += count;
    right += known ? known.chanceAccuracy * count : [...byLabel.values()].reduce((a, b) => Math.max(a, b), 0);
    loss += (known?.lowestLoss ?? Number.NaN) * count;
  }
  return {
    chanceAccuracy: right / Math.max(1, answers),
    guess: parts.length > 1 ? 'the mean of its parts' : `the commonest ${split.labelled ? 'answer' : 'token'}`,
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
