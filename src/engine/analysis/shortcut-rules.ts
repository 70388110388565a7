/** Rules that answer a scored task without solving it. Each sees only the tokens before an answer. */
import { mix } from '../random/hash';
import type { Generator } from '../sequences/generator';
import type { Part } from '../sequences/layout';

export interface ScoredRow {
  readonly tokens: Int32Array;
  /** The scored positions in order, and the answer at each. */
  readonly places: readonly number[];
  readonly answers: readonly number[];
  readonly part: Pick<Part, 'generator' | 'design'>;
}

export interface ShortcutRule {
  readonly name: string;
  learn?(row: ScoredRow): void;
  /** One for each answer of a row; undefined where the rule has none, and the commonest answer is guessed. */
  guess(row: ScoredRow): (number | undefined)[];
}

/** Looking an answer up in its row takes a pass over it, so a row's later answers are left out of that. */
const MAX_TRACED_ANSWERS = 256;

/** For each key, the value that was seen with it most often. */
class Votes {
  private readonly polls = new Map<number, { counts: Map<number, number>; winner: number; most: number }>();

  add(key: number, value: number): void {
    const poll = this.polls.get(key) ?? { counts: new Map<number, number>(), winner: value, most: 0 };
    this.polls.set(key, poll);
    const count = (poll.counts.get(value) ?? 0) + 1;
    poll.counts.set(value, count);
    if (count > poll.most) [poll.winner, poll.most] = [value, count];
  }

  winner(key: number): number | undefined {
    return this.polls.get(key)?.winner;
  }
}

function commonestBy(name: string, keyOf: (tokens: Int32Array, place: number) => number): ShortcutRule {
  const votes = new Votes();
  return {
    name,
    learn({ tokens, places, answers }) {
      for (const [turn, place] of places.entries()) votes.add(keyOf(tokens, place), answers[turn]);
    },
    guess: ({ tokens, places }) => places.map((place) => votes.winner(keyOf(tokens, place))),
  };
}

/** A row's n-th answer is the token at the position where n-th answers stood most often. */
function copyFromPosition(): ShortcutRule {
  const votes = new Votes();
  return {
    name: 'copying from a fixed position',
    learn({ tokens, places, answers }) {
      for (const [turn, answer] of answers.slice(0, MAX_TRACED_ANSWERS).entries()) {
        const source = tokens.indexOf(answer);
        if (source >= 0 && source < places[turn]) votes.add(turn, source);
      }
    },
    guess: ({ tokens, places }) =>
      places.map((place, turn) => {
        const source = votes.winner(turn) ?? place;
        return source < place ? tokens[source] : undefined;
      }),
  };
}

/** A 52-bit hash of all that stands before each answer. */
function promptHashes({ tokens, places }: ScoredRow): number[] {
  let [low, high, read] = [1, 2, 0];
  return places.map((place) => {
    for (; read < place; read++) {
      low = mix(low + tokens[read]);
      high = Math.imul(high ^ low, 0x85ebca77) + 1;
    }
    return (mix(high) >>> 12) * 4_294_967_296 + (low >>> 0);
  });
}

function lookUp(): ShortcutRule {
  const known = new Map<number, number>();
  return {
    name: 'lookup in training',
    learn(row) {
      for (const [turn, hash] of promptHashes(row).entries()) known.set(hash, row.answers[turn]);
    },
    guess: (row) => promptHashes(row).map((hash) => known.get(hash)),
  };
}

/** Guesses the first candidate of which most are left, after taking away each answer that the input has shown. */
function eliminate(row: ScoredRow): (number | undefined)[] {
  const left = new Map<number, number>();
  for (const token of row.part.generator?.candidates?.(row.part.design, row.tokens) ?? [])
    left.set(token, (left.get(token) ?? 0) + 1);
  let most = Infinity;
  return row.places.map((place, turn) => {
    let [guess, highest]: [number | undefined, number] = [undefined, 0];
    for (const [token, count] of left) {
      if (count > highest) [guess, highest] = [token, count];
      if (count === most) break;
    }
    most = highest;
    const shown = row.tokens[place];
    const count = left.get(shown) ?? 0;
    if (shown === row.answers[turn] && count > 1) left.set(shown, count - 1);
    else if (shown === row.answers[turn]) left.delete(shown);
    return guess;
  });
}

function ownRule(generator: Generator): ShortcutRule[] {
  const { shortcut } = generator;
  if (!shortcut) return [];
  const guess: ShortcutRule['guess'] = ({ tokens, places, part }) =>
    places.map((place) => (part.generator === generator ? shortcut.guess(part.design, tokens, place) : undefined));
  return [{ name: shortcut.name, guess }];
}

/** Rules that have learned nothing yet. The first is the one that the others fall back on. */
export function shortcutRules(generators: readonly Generator[]): ShortcutRule[] {
  return [
    commonestBy('the commonest answer', () => 0),
    commonestBy('the commonest answer at a position', (_, place) => place),
    copyFromPosition(),
    commonestBy('the previous token', (tokens, place) => tokens[place - 1]),
    lookUp(),
    { name: 'elimination', guess: eliminate },
    ...generators.flatMap(ownRule),
  ];
}
