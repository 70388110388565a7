/** Tells from its tokens alone whether a row holds a repetition, an alternation, a progression or a reversal. */
import { LONGEST_PERIOD, SHORTEST_PATTERN } from '../../sequences/generators/pattern';

const SHORTEST_PROGRESSION = 5;
const SEEN_MASK = 511;
const lastSeen = new Int32Array(SEEN_MASK + 1);

/**
 * Whether a block of up to 8 tokens repeats from `start`, at least twice and over at least 6 tokens. An alternation is
 * a block of 2.
 */
function repeatsAt(tokens: Int32Array, start: number, period: number): boolean {
  const end = start + Math.max(SHORTEST_PATTERN, 2 * period);
  if (end > tokens.length) return false;
  for (let place = start + period; place < end; place++) if (tokens[place] !== tokens[place - period]) return false;
  return true;
}

/** Whether the 5 tokens from `start` have the same step between them, other than 0. */
function progressesAt(tokens: Int32Array, start: number): boolean {
  const step = tokens[start + 1] - tokens[start];
  for (let place = start + 2; place < start + SHORTEST_PROGRESSION; place++) {
    if (tokens[place] - tokens[place - 1] !== step) return false;
  }
  return step !== 0;
}

/**
 * Whether the tokens from `start` are of the form ABCCBA or ABCDCBA. Every longer mirrored run has one of these at its
 * centre.
 */
function mirrorsAt(tokens: Int32Array, start: number, length: number): boolean {
  const last = start + length - 1;
  if (last >= tokens.length) return false;
  return (
    tokens[start] === tokens[last] && tokens[start + 1] === tokens[last - 1] && tokens[start + 2] === tokens[last - 2]
  );
}

export function hasPattern(tokens: Int32Array): boolean {
  const { length } = tokens;
  // For each value of a token's low bits, `seen` has one more than the next position with that value. Repetitions and
  // reversals both need a token to recur within a few positions, which in most data is rare enough to skip nearly all
  // of their checks.
  const seen = lastSeen.fill(0);
  for (let start = length - 1; start >= 0; start--) {
    const token = tokens[start];
    const next = seen[token & SEEN_MASK];
    seen[token & SEEN_MASK] = start + 1;
    if (start + SHORTEST_PROGRESSION > length) continue;
    if (progressesAt(tokens, start)) return true;
    if (next === 0 || next - 1 - start > LONGEST_PERIOD) continue;
    if (mirrorsAt(tokens, start, SHORTEST_PATTERN) || mirrorsAt(tokens, start, SHORTEST_PATTERN + 1)) return true;
    for (let period = 1; period <= LONGEST_PERIOD; period++) if (repeatsAt(tokens, start, period)) return true;
  }
  return false;
}
