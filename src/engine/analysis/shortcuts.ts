/** How well rules that solve nothing score on a task, measured on its own rows. */

import { labelsOf, NO_LOSS } from '../formats/token-split';
import { generatorsOf } from '../sequences/cast';
import type { SequencesDataset, Split } from '../sequences/dataset';
import { oncePer } from '../settings/once-per';
import type { Effort } from './chart';
import { type ScoredRow, type ShortcutRule, shortcutRules } from './shortcut-rules';

/** The rules' time goes by the answers, of which some tasks have one in a row and others one at every position. */
const LEARNED: Record<Effort, { tokens: number; answers: number }> = {
  quick: { tokens: 100_000, answers: 4000 },
  thorough: { tokens: 2_000_000, answers: Infinity },
};
const MAX_LEARNED_ROWS = 200_000;
/** Of the tokens that are learned from. */
const JUDGED_SHARE = 1 / 4;

export interface Shortcut {
  readonly name: string;
  readonly accuracy: number;
}

export interface ShortcutCheck {
  /** `train` where there is no other split: its last rows are then kept from the rules. */
  readonly split: string;
  readonly learnedRows: number;
  readonly judgedRows: number;
  /** The best first. */
  readonly shortcuts: readonly Shortcut[];
}

async function* scoredRows(split: Split, from: number, to: number): AsyncIterable<ScoredRow[]> {
  for await (const batch of split.batches(from, to)) {
    yield Array.from({ length: batch.rows }, (_, row) => {
      const [tokens, labels, part] = [batch.tokensOf(row), labelsOf(batch, row), split.partOf(batch.firstRow + row)];
      const places: number[] = [];
      for (let place = 1; place < labels.length; place++) if (labels[place] !== NO_LOSS) places.push(place);
      return { tokens, places, answers: places.map((place) => labels[place]), part };
    });
  }
}

async function judge(rules: readonly ShortcutRule[], batches: AsyncIterable<ScoredRow[]>): Promise<Shortcut[]> {
  const right = rules.map(() => 0);
  let answers = 0;
  for await (const rows of batches) {
    for (const row of rows) {
      const guesses = rules.map((rule) => rule.guess(row));
      answers += row.answers.length;
      for (const [rule, own] of guesses.entries())
        right[rule] += row.answers.filter((answer, turn) => answer === (own[turn] ?? guesses[0][turn])).length;
    }
  }
  return rules
    .map(({ name }, rule) => ({ name, accuracy: right[rule] / Math.max(1, answers) }))
    .sort((a, b) => b.accuracy - a.accuracy);
}

const judgedSplits = ({ train, splits }: SequencesDataset): readonly Split[] =>
  train.labelled ? splits.slice(Math.min(1, splits.length - 1)) : [];

/** The splits whose shortcut stands among a preview's numbers. The card has all. */
export const headlineSplits = (dataset: SequencesDataset): Split[] =>
  judgedSplits(dataset).filter(({ name }, place) => place === 0 || name === 'test');

async function measure(dataset: SequencesDataset, effort: Effort): Promise<ShortcutCheck[]> {
  const { design, train, splits } = dataset;
  if (!train.labelled) return [];
  const { tokens, answers } = LEARNED[effort];
  const answersInRow = labelsOf(await train.pick([0]), 0).filter((label) => label !== NO_LOSS).length;
  const rowsIn = (split: Split, share: number): number =>
    Math.ceil(share * Math.min(MAX_LEARNED_ROWS, tokens / split.width, answers / answersInRow));
  const keptBack = splits.length > 1 ? 0 : Math.min(Math.ceil(train.rows * JUDGED_SHARE), rowsIn(train, JUDGED_SHARE));
  const learnedRows = Math.min(train.rows - keptBack, rowsIn(train, 1));
  const rules = shortcutRules(generatorsOf(design));
  for await (const rows of scoredRows(train, 0, learnedRows)) {
    for (const row of rows) for (const rule of rules) rule.learn?.(row);
  }

  const checks: ShortcutCheck[] = [];
  for (const split of effort === 'thorough' ? judgedSplits(dataset) : headlineSplits(dataset)) {
    const judgedRows = keptBack || Math.min(split.rows, rowsIn(split, JUDGED_SHARE));
    const first = keptBack > 0 ? split.rows - keptBack : 0;
    const shortcuts = await judge(rules, scoredRows(split, first, first + judgedRows));
    checks.push({ split: split.name, learnedRows, judgedRows, shortcuts });
  }
  return checks;
}

/** A bundle's card and its `scoring.json` both need it. */
const measureThoroughly = oncePer((dataset: SequencesDataset) => measure(dataset, 'thorough'));

/** One check for each held-out split of a scored task, or quickly for the headline's, and none for other designs. */
export function checkShortcuts(dataset: SequencesDataset, effort: Effort): Promise<ShortcutCheck[]> {
  return effort === 'thorough' ? measureThoroughly(dataset) : measure(dataset, effort);
}
