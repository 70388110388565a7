/** How well rules that solve nothing score on a task, measured on its own rows. */

import { pause } from '../../rows/pause';
import type { SequencesDataset, Split } from '../../sequences/dataset';
import { generatorsOf } from '../../sequences/design-generators';
import { oncePer } from '../../settings/once-per';
import { NOTHING } from './context-tree';
import { type AskedRow, type TestRows, testRows, trainingRows } from './scored-rows';
import { type ShortcutRule, shortcutRules } from './shortcut-rules';

const LEARNED = { tokens: 2_000_000, rows: 200_000 };
/**
 * How much of a split the shortcuts are scored on. A trial tests its model on just as much, so both are scored on the
 * same rows.
 */
export const JUDGED = { tokens: 100_000, rows: 10_000 };
/** Where there is no held-out split, at most this share of the training rows is kept from the rules. */
const KEPT_BACK_SHARE = 1 / 4;
/**
 * With so many pairs of rules, one always gains a little by luck. So a pair counts only if it gains this much accuracy.
 */
const PAIR_GAIN = 0.01;

export interface Shortcut {
  readonly name: string;
  readonly accuracy: number;
}

export interface ShortcutCheck {
  /**
   * The split that the rules were scored on. It is `train` if there is no other, and the rules then do not learn from
   * its last rows.
   */
  readonly split: string;
  readonly learnedRows: number;
  readonly judgedRows: number;
  /** The rules with their accuracies, the best first. */
  readonly shortcuts: readonly Shortcut[];
}

/** A rule's guesses for all answers of some rows. */
interface Attempt {
  readonly name: string;
  readonly guesses: Int32Array;
  readonly sureGuesses: Int32Array;
}

function attemptOf({ name, guess, guessIfSure }: ShortcutRule, { rows, answers }: TestRows): Attempt {
  function allOf(guessRow: (row: AskedRow) => number[]): Int32Array {
    const all = new Int32Array(answers.length);
    let end = 0;
    for (const row of rows) {
      all.set(guessRow(row), end);
      end += row.places.length;
    }
    return all;
  }
  const guesses = allOf(guess);
  return { name, guesses, sureGuesses: guessIfSure ? allOf(guessIfSure) : guesses };
}

/** The accuracy of taking, for each answer, the first of three guesses that is there. */
function accuracyOf(answers: Int32Array, first: Int32Array, second: Int32Array, last: Int32Array): number {
  let right = 0;
  for (let n = 0; n < answers.length; n++) {
    const guess = first[n] !== NOTHING ? first[n] : second[n] !== NOTHING ? second[n] : last[n];
    if (guess === answers[n]) right++;
  }
  return right / Math.max(1, answers.length);
}

/** Sorts by accuracy. The sort is stable, so the simpler of two equally good rules comes first. */
const bestFirst = (shortcuts: Shortcut[]): Shortcut[] => shortcuts.sort((a, b) => b.accuracy - a.accuracy);

/**
 * Scores every rule alone, and puts the best pair first if it does better. In a pair, the second rule guesses where the
 * first has no guess.
 */
async function judge(rules: readonly ShortcutRule[], test: TestRows): Promise<Shortcut[]> {
  const attempts: Attempt[] = [];
  for (const rule of rules) {
    await pause();
    attempts.push(attemptOf(rule, test));
  }
  const [{ guesses: commonest }] = attempts;
  const alone = bestFirst(
    attempts.map(({ name, guesses }) => ({ name, accuracy: accuracyOf(test.answers, guesses, commonest, commonest) })),
  );
  const incomplete = attempts.filter(({ sureGuesses }) => sureGuesses.includes(NOTHING));
  const pairs = incomplete.flatMap((first) =>
    attempts.map((second) => ({
      name: `${first.name}, or else ${second.name}`,
      accuracy: accuracyOf(test.answers, first.sureGuesses, second.guesses, commonest),
    })),
  );
  const bestPair = bestFirst(pairs).at(0);
  return bestPair && bestPair.accuracy >= alone[0].accuracy + PAIR_GAIN ? [bestPair, ...alone] : alone;
}

const rowsWithin = (split: Split, most: typeof JUDGED): number =>
  Math.min(split.rows, most.rows, Math.ceil(most.tokens / split.width));

/** The rules are fitted once for a dataset, and each split is judged once, when it is first asked for. */
const checkerOf = oncePer(async ({ design, train, splits }: SequencesDataset) => {
  const keptBack = splits.length > 1 ? 0 : Math.min(Math.ceil(train.rows * KEPT_BACK_SHARE), rowsWithin(train, JUDGED));
  const learnedRows = Math.min(train.rows - keptBack, rowsWithin(train, LEARNED));
  const rules = shortcutRules(await trainingRows(train, learnedRows), generatorsOf(design));
  return oncePer(async (split: Split): Promise<ShortcutCheck> => {
    const judgedRows = keptBack || rowsWithin(split, JUDGED);
    const first = keptBack > 0 ? split.rows - keptBack : 0;
    const nonSolving = rules.filter(({ solves }) => !solves || !split.parts.every(solves));
    const shortcuts = await judge(nonSolving, await testRows(split, first, first + judgedRows));
    return { split: split.name, learnedRows, judgedRows, shortcuts };
  });
});

const judgedSplits = ({ train, splits }: SequencesDataset): readonly Split[] =>
  train.labelled ? splits.slice(Math.min(1, splits.length - 1)) : [];

/**
 * The splits whose best shortcut is among a preview's headline figures. A task that brings tests is judged by those.
 * The dataset card lists the shortcuts of all splits.
 */
export function headlineSplits(dataset: SequencesDataset): Split[] {
  const judged = judgedSplits(dataset);
  const own = judged.filter(({ ownTest }) => ownTest);
  return own.length > 0 ? own : judged.filter(({ name }, place) => place === 0 || name === 'test');
}

/**
 * One check for each held-out split of a scored task, or for some of them, and none for other designs. The preview, the
 * card, `scoring.json` and a trial all use it, so they name the same shortcut with the same figure.
 */
export async function checkShortcuts(
  dataset: SequencesDataset,
  splits = judgedSplits(dataset),
): Promise<ShortcutCheck[]> {
  const checks: ShortcutCheck[] = [];
  for (const split of splits) {
    const check = await checkerOf(dataset);
    checks.push(await check(split));
  }
  return checks;
}
