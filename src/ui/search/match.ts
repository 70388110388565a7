/** Matches what the user types in a search field against texts. */

/** A text with the score that a match in it earns, such as a title with a higher one than its page. */
export type Weighted = readonly [text: string, weight: number];

const LETTER = '[\\p{L}\\p{N}]';

/** Endings are dropped, so that "unlearning" finds "unlearn" and "probes" finds "probe". */
const stemOf = (word: string): string => word.replace(/^(.{4,}?)(ing|ed|s)$/, '$1');

/** A pattern for each word of a query, which finds the words that start as it does. */
export function patternsOf(query: string): RegExp[] {
  const words = query.toLowerCase().match(new RegExp(`${LETTER}+`, 'gu')) ?? [];
  return words.map((word) => new RegExp(`(?<!${LETTER})${stemOf(word)}${LETTER}*`, 'iu'));
}

/**
 * How well some texts match a query, or 0 if any of its words is in none of them. Each word earns the weight of the best
 * text that has it, and a little more the larger its part of that text is. So "edit" ranks "Edit" above "Edit a fact".
 */
export function scoreOf(patterns: readonly RegExp[], texts: readonly Weighted[]): number {
  let score = 0;
  for (const pattern of patterns) {
    const earned = texts.map(([text, weight]) => {
      const matched = text.length - text.split(pattern).join('').length;
      return matched > 0 ? weight * (1 + matched / text.length) : 0;
    });
    const best = Math.max(...earned);
    if (best === 0) return 0;
    score += best;
  }
  return score;
}
