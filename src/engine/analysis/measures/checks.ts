/**
 * Checks rows of tokens for wrong lengths, IDs out of range, duplicates and leaks between splits, and words the
 * findings.
 */
import type { RowMeter } from '../../sequences/features';
import { countOf, formatCount, formatPercent } from '../../settings/numbers';

/** What the data is supposed to be. A bound that is left out is not checked. */
export interface Expectations {
  readonly vocabSize?: number;
  readonly minLength?: number;
  readonly maxLength?: number;
}

export interface Issue {
  readonly check: string;
  /** How many sequences fail the check. */
  readonly count: number;
  readonly message: string;
  readonly advice: string;
}

interface RowCheck {
  readonly check: string;
  readonly finding: string;
  readonly advice: string;
  fails(row: RowMeter): boolean;
}

function rowChecks({ vocabSize = Infinity, minLength = 0, maxLength = Infinity }: Expectations): RowCheck[] {
  return [
    {
      check: 'too_short',
      finding: `Too short, under ${countOf(minLength, 'token')}`,
      advice: 'Drop these rows, or pad them.',
      fails: ({ length }) => length < minLength,
    },
    {
      check: 'too_long',
      finding: `Too long, over ${countOf(maxLength, 'token')}`,
      advice: "Truncate these rows, or raise the model's context length.",
      fails: ({ length }) => length > maxLength,
    },
    {
      check: 'out_of_range',
      finding: `Tokens out of range, at ${formatCount(vocabSize)} or above`,
      advice: "Raise the model's vocabulary, or check that the right tokenizer made the file.",
      fails: ({ highestToken, length }) => length > 0 && highestToken >= vocabSize,
    },
    {
      check: 'negative',
      finding: 'Negative tokens',
      advice: 'An embedding has no negative IDs. A -100 belongs in labels, not in input_ids.',
      fails: ({ lowestToken }) => lowestToken < 0,
    },
    {
      check: 'empty',
      finding: 'Empty',
      advice: 'Drop these rows: they give no loss.',
      fails: ({ length }) => length === 0,
    },
  ];
}

/** Counts the rows that fail each check, and remembers the first. */
export class RowChecker {
  private readonly tallies: (RowCheck & { count: number; first: number })[];

  constructor(expectations: Expectations) {
    this.tallies = rowChecks(expectations).map((check) => ({ ...check, count: 0, first: 0 }));
  }

  check(row: RowMeter, index: number): void {
    for (const tally of this.tallies) {
      if (tally.fails(row) && tally.count++ === 0) tally.first = index;
    }
  }

  issues(): Issue[] {
    return this.tallies
      .filter(({ count }) => count > 0)
      .map(({ check, count, finding, first, advice }) => {
        const message = `${finding}: ${countOf(count, 'sequence')}, first in row ${formatCount(first)}.`;
        return { check, count, message, advice };
      });
  }
}

/**
 * Advice about rows that repeat within a split, and about rows that leak between splits. Neither text ends with a full
 * stop.
 */
export interface Remedies {
  readonly duplicates: string;
  readonly leak: string;
}

const REMEDIES_FOR_FILES: Remedies = {
  duplicates: 'drop them, or draw from more possible rows',
  leak: 'Remove them, or if Tokenloom made the files, turn disjoint_splits on',
};

export function duplicateIssues(count: number, { duplicates } = REMEDIES_FOR_FILES): Issue[] {
  const message = `Duplicates of an earlier row: ${countOf(count, 'sequence')}.`;
  return count > 0 ? [{ check: 'duplicates', count, message, advice: `For more variety, ${duplicates}.` }] : [];
}

export function leakIssues(split: string, count: number, rows: number, { leak } = REMEDIES_FOR_FILES): Issue[] {
  const name = split.replace('_', ' ');
  const message = `Shared by train and ${name}: ${countOf(count, 'sequence')} of ${name} (${formatPercent(count / rows)}).`;
  const advice = `Scores on these rows measure memory. ${leak}.`;
  return count > 0 ? [{ check: `train_${split}_overlap`, count, message, advice }] : [];
}
