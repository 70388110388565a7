/** Rules that answer a scored task without solving it. Each learns from training rows, and sees only the tokens before an answer. */
import type { Generator, OwnShortcut } from '../../sequences/generator';
import { ContextTree, NOTHING } from './context-tree';
import { type AskedRow, firstAnswers, type TrainingAnswers, type TrainingRows } from './scored-rows';

export interface ShortcutRule {
  readonly name: string;
  /** A guess for each place of a row, which is NOTHING where the rule has none. */
  guess(row: AskedRow): number[];
  /**
   * For a rule that always has a guess, only the guesses that it is sure of. In a pair of rules, the other rule answers
   * the rest.
   */
  guessIfSure?(row: AskedRow): number[];
  /** Whether the rule is the whole task in rows of this part, and so no shortcut. */
  solves?(part: AskedRow['part']): boolean;
}

/**
 * How many training answers the counting rules learn from. They gain little from more, unless each row has only one
 * answer. The lookup of whole prompts reads all training rows.
 */
const COUNTED_ANSWERS = 100_000;
/** Finding an answer in its row takes a pass over the row. This many tokens are compared at most. */
const TRACED_TOKENS = 1_000_000;
const LONGEST_CONTEXT = 32;
/** A context is taken to decide its answer if it has had only that one, at least this often. */
const SURE_COUNT = 5;

/** Where a test asks for what training taught, a rule that looks it up there is the task itself. */
const asksForMemory = ({ test }: AskedRow['part']): boolean => Boolean(test?.asksForMemory);

/** Two rules: the commonest answer of all, and the commonest at each position. */
function commonestAnswers({ values, places }: TrainingAnswers): ShortcutRule[] {
  const all = ContextTree.of({ count: values.length, tokenAt: (n) => places[n], answerAt: (n) => values[n] });
  return [
    { name: 'the commonest answer', guess: (row) => row.places.map(() => all.answer) },
    {
      name: 'the commonest answer at a position',
      guess: (row) => row.places.map((place) => all.child(place)?.answer ?? NOTHING),
    },
  ];
}

/**
 * The rule that guesses a row's n-th answer by copying from the position that most often held the n-th answer of a
 * training row.
 */
function copyFromPosition({ tokens, values, offsets, places, turns }: TrainingAnswers): ShortcutRule {
  const hits: number[][] = [];
  for (let n = 0, traced = 0; n < values.length && traced < TRACED_TOKENS; traced += places[n++]) {
    const start = offsets[n] - places[n];
    hits[turns[n]] ??= [];
    const bySource = hits[turns[n]];
    while (bySource.length < places[n]) bySource.push(0);
    for (let at = start; at < offsets[n]; at++) if (tokens[at] === values[n]) bySource[at - start]++;
  }
  const sources = hits.map((bySource) => {
    const most = bySource.reduce((highest, count) => Math.max(highest, count), 0);
    return most > 0 ? bySource.indexOf(most) : Infinity;
  });
  return {
    name: 'copying from a fixed position',
    guess: (row) => row.places.map((place, turn) => (sources[turn] < place ? row.tokens[sources[turn]] : NOTHING)),
  };
}

/**
 * The rule that repeats the token at the previous scored position. That is the previous answer only if the input shows
 * answers.
 */
const LAST_ANSWER: ShortcutRule = {
  name: 'the last answer',
  guess: ({ tokens, places }) => places.map((_, turn) => (turn > 0 ? tokens[places[turn - 1]] : NOTHING)),
};

/**
 * Two rules: the commonest answer after the previous token, and the commonest after the longest n-gram that occurs in
 * training.
 */
function nGramLookups({ tokens, values, offsets, places }: TrainingAnswers): ShortcutRule[] {
  const root = ContextTree.of({
    count: values.length,
    tokenAt: (n, back) => (back < places[n] ? tokens[offsets[n] - 1 - back] : NOTHING),
    answerAt: (n) => values[n],
  });
  function longestMatch(row: AskedRow, place: number, longest: number): ContextTree {
    let context = root;
    // Where all examples agree, a longer context could only give the same answer.
    for (let back = 0; back < longest && !context.isUnanimous; back++) {
      const longer = context.child(back < place ? row.tokens[place - 1 - back] : NOTHING);
      if (!longer) break;
      context = longer;
    }
    return context;
  }
  const lookup = (name: string, longest: number): ShortcutRule => ({
    name,
    guess: (row) => row.places.map((place) => longestMatch(row, place, longest).answer),
    solves: asksForMemory,
  });
  const guessIfSure = (row: AskedRow): number[] =>
    row.places.map((place) => {
      const context = longestMatch(row, place, LONGEST_CONTEXT);
      return context.isUnanimous && context.size >= SURE_COUNT ? context.answer : NOTHING;
    });
  return [lookup('the previous token', 1), { ...lookup('n-gram lookup', LONGEST_CONTEXT), guessIfSure }];
}

/** The rule that takes the answer from the training rows that match the row from its start up to the answer. */
function promptLookup({ tokens, labels, starts }: TrainingRows): ShortcutRule {
  const read = (values: Int32Array) => (row: number, place: number) =>
    starts[row] + place < starts[row + 1] ? values[starts[row] + place] : NOTHING;
  const root = ContextTree.of({ count: starts.length - 1, tokenAt: read(tokens), answerAt: read(labels) });
  return {
    name: 'lookup in training',
    solves: asksForMemory,
    guess(row) {
      let context: ContextTree | undefined = root;
      let matched = 0;
      return row.places.map((place) => {
        while (context && matched < place) context = context.child(row.tokens[matched++]);
        return context?.answer ?? NOTHING;
      });
    },
  };
}

/**
 * Guesses by elimination: removes each answer that the input has shown from the candidates, and picks the first of
 * those with the most copies left.
 */
function eliminate({ tokens, places, part }: AskedRow): number[] {
  const left = new Map<number, number>();
  for (const token of part.generator?.candidates?.(part.design, tokens.subarray(0, places[0])) ?? [])
    left.set(token, (left.get(token) ?? 0) + 1);
  let most = Infinity;
  return places.map((place) => {
    let [guess, highest] = [NOTHING, 0];
    for (const [token, count] of left) {
      if (count > highest) [guess, highest] = [token, count];
      if (count === most) break;
    }
    most = highest;
    const shown = tokens[place];
    const count = left.get(shown) ?? 0;
    if (count > 1) left.set(shown, count - 1);
    else left.delete(shown);
    return guess;
  });
}

function ownRule(generator: Generator, { name, guess, solves }: OwnShortcut): ShortcutRule {
  return {
    name,
    guess({ tokens, places, part }) {
      const guessAt = part.generator === generator ? guess(part.design, tokens.subarray(0, places.at(-1))) : undefined;
      return places.map((place) => guessAt?.(place) ?? NOTHING);
    },
    solves: (part) => part.generator === generator && Boolean(solves?.(part.design)),
  };
}

/** The rules, fitted to some training rows. The first is the one that the others fall back on. */
export function shortcutRules(training: TrainingRows, generators: readonly Generator[]): ShortcutRule[] {
  const answers = firstAnswers(training, Math.max(COUNTED_ANSWERS, training.starts.length));
  const [previousToken, nGrams] = nGramLookups(answers);
  return [
    ...commonestAnswers(answers),
    copyFromPosition(answers),
    previousToken,
    LAST_ANSWER,
    promptLookup(training),
    nGrams,
    { name: 'elimination', guess: eliminate },
    ...generators.flatMap((generator) => (generator.shortcuts ?? []).map((own) => ownRule(generator, own))),
  ];
}
