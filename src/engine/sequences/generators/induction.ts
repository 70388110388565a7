/**
 * A chain of bigrams with triggers, after Bietti et al. 2023. Most tokens follow the one before by a table that all rows
 * share: the global bigrams. But within a row, each trigger is always followed by one token, its output, which is drawn
 * anew for every row: the in-context bigrams.
 */
import { sumOf } from '../../arithmetic/sum';
import { DistinctDraws } from '../../random/distinct';
import { Zipf } from '../../random/distribution';
import { streamOf } from '../../random/hash';
import { log } from '../../random/portable-math';
import { Random } from '../../random/random';
import { formatCount, formatPercent } from '../../settings/numbers';
import { oncePerValues } from '../../settings/once-per';
import { choice, decimal, wholeNumber } from '../../settings/setting-types';
import {
  type Baselines,
  type DesignWith,
  declareGenerator,
  type OwnTest,
  putAnswer,
  type Row,
  type RowWriter,
} from '../generator';
import { MARK } from '../marks';
import type { Reason } from '../pictures';

/** The table has an entry for every pair of tokens. */
const MAX_VOCABULARY = 1000;
const group = 'Generator';

const settings = {
  num_triggers: wholeNumber({
    group,
    label: 'Triggers',
    help: 'Within a row, a trigger is always followed by the same token, which each row draws anew.',
    default: 5,
    min: 1,
    max: MAX_VOCABULARY / 2,
    slider: { min: 1, max: 16, step: 1 },
  }),
  trigger_choice: choice({
    group,
    label: 'Choice of triggers',
    help: 'Fixed triggers are the same in every row. Random ones are drawn for each row.',
    options: ['fixed', 'random'],
    default: 'fixed',
  }),
  bigram_skew: decimal({
    group,
    label: 'Skew of bigrams',
    help: 'The higher it is, the easier it is to predict what follows a token that is no trigger.',
    default: 1.5,
    min: 0,
    max: 4,
    slider: { min: 0, max: 4, step: 0.05 },
  }),
  scored_tokens: choice({
    group,
    label: 'Scored in training',
    help: 'Training can score every token, or only those after a trigger that the row has shown before.',
    options: ['all', 'in_context'],
    optionLabels: { all: 'Every token', in_context: 'In-context bigrams' },
    default: 'all',
  }),
};

type Design = DesignWith<typeof settings>;
type Bigrams = 'in_context' | 'global';

/**
 * For each token, all tokens from its likeliest successor to its least likely. Low IDs tend to come early, which makes
 * them common, as some letters are in text.
 */
const successorsOf = oncePerValues(['seed', 'vocab_size'], (design: Pick<Design, 'seed' | 'vocab_size'>) => {
  const random = new Random(streamOf(design.seed, 'global bigrams'));
  const tokens = Array.from({ length: design.vocab_size }, (_, token) => token);
  return tokens.map((token) => {
    random.start(token);
    // Sorting by exponential waiting times is drawing without replacement, here with weight 1 / (ID + 1).
    const waits = tokens.map((next) => -(next + 1) * log(1 - random.uniform()));
    return tokens.toSorted((a, b) => waits[a] - waits[b]);
  });
});

/** The probability of a token's likeliest successor, its second likeliest, and so on. It is the same for all tokens. */
function probabilitiesOf({ vocab_size, bigram_skew }: Design): number[] {
  const ranks = new Zipf(vocab_size, bigram_skew);
  return Array.from({ length: vocab_size }, (_, rank) => ranks.probability(rank));
}

const fixedTriggersOf = ({ num_triggers }: Design): number[] =>
  Array.from({ length: num_triggers }, (_, token) => token);

/** Writes rows whose answers are the bigrams of one kind, and returns how many answers the row has. */
function chainWriter(design: Design, answered: Bigrams): (row: Row) => number {
  const { vocab_size, num_triggers, trigger_choice, bigram_skew } = design;
  const successors = successorsOf(design);
  const [common, ranks] = [new Zipf(vocab_size, 1), new Zipf(vocab_size, bigram_skew)];
  const drawn = new DistinctDraws(common, num_triggers);
  const isTrigger = (token: number): boolean => (trigger_choice === 'fixed' ? token < num_triggers : drawn.has(token));

  /** An output is never a trigger, since a circle of triggers would fill the rest of the row. */
  function drawOutput(random: Random): number {
    let output = random.below(vocab_size);
    while (isTrigger(output)) output = random.below(vocab_size);
    return output;
  }

  return (row) => {
    const { tokens, marks, length, random } = row;
    if (trigger_choice === 'random') drawn.draw(random);
    const outputs = new Map<number, number>();
    let answers = 0;
    tokens[0] = random.draw(common);
    marks[0] = isTrigger(tokens[0]) ? MARK.trigger : MARK.bigram;
    for (let place = 1; place < length; place++) {
      const before = tokens[place - 1];
      const known = outputs.get(before);
      if (isTrigger(before)) {
        tokens[place] = known ?? drawOutput(random);
        outputs.set(before, tokens[place]);
        marks[place] = MARK.given;
      } else {
        tokens[place] = successors[before][random.draw(ranks)];
        marks[place] = isTrigger(tokens[place]) ? MARK.trigger : MARK.bigram;
      }
      if (answered === 'global' ? isTrigger(before) : known === undefined) continue;
      putAnswer(row, place, tokens[place], tokens[place]);
      answers++;
    }
    return answers;
  };
}

/** Rows that score one kind of bigram. A row that has none of that kind is drawn again. */
function rowsScoring(design: Design, answered: Bigrams): RowWriter {
  const write = chainWriter(design, answered);
  return (row) => {
    while (write(row) === 0);
  };
}

function explainOutput(_: Design, { tokens }: Pick<Row, 'tokens'>, place: number): Reason {
  const trigger = tokens[place - 1];
  const first = tokens.indexOf(trigger);
  return {
    spans: [
      [place - 1, place],
      [first, first + 2],
    ],
    text: `${trigger} is a trigger, and earlier in this row it was followed by ${tokens[first + 1]}.`,
  };
}

function explainSuccessor(design: Design, { tokens }: Pick<Row, 'tokens'>, place: number): Reason {
  const [before, token] = tokens.subarray(place - 1);
  const probability = formatPercent(probabilitiesOf(design)[successorsOf(design)[before].indexOf(token)], 2);
  return {
    spans: [[place - 1, place]],
    text: `By the table that all rows share, ${token} follows ${before} with probability ${probability}.`,
  };
}

const anyOutput = ({ vocab_size, num_triggers, trigger_choice }: Design): Baselines => ({
  ...(trigger_choice === 'fixed'
    ? { chanceAccuracy: 1 / (vocab_size - num_triggers), guess: 'any token but a trigger' }
    : { chanceAccuracy: 1 / vocab_size, guess: 'any token' }),
  lowestLoss: 0,
});

const TESTS: OwnTest<typeof settings>[] = [
  {
    name: 'in_context_bigrams',
    label: 'In-context bigrams',
    summary: 'Scores the token after a trigger that has already stood in the row. Only the row gives it.',
    create: (design) => rowsScoring(design, 'in_context'),
    baselines: anyOutput,
    explain: explainOutput,
  },
  {
    name: 'global_bigrams',
    label: 'Global bigrams',
    summary: 'Scores the token after anything but a trigger. It is drawn from the table in `bigrams.json`.',
    asksForMemory: true,
    create: (design) => rowsScoring(design, 'global'),
    baselines(design) {
      const probabilities = probabilitiesOf(design);
      return {
        chanceAccuracy: 1 / design.vocab_size,
        guess: 'any token',
        lowestLoss: sumOf(probabilities, (probability) => -probability * log(probability)),
        highestAccuracy: probabilities[0],
      };
    },
    explain: explainSuccessor,
  },
];

export const induction = declareGenerator({
  name: 'induction',
  summary: 'Whether a model copies what followed a token earlier in the row. From Bietti et al. 2023.',
  settings,
  defaults: { vocab_size: 65, seq_length: 256 },
  scored: true,
  scoresEveryToken: ({ scored_tokens }) => scored_tokens === 'all',
  alwaysShowsAnswers: true,
  tests: TESTS,
  shortcuts: [
    {
      name: "the row's commonest output",
      guess: ({ num_triggers, trigger_choice }, tokens) => {
        // Random triggers are not known, so any token may then be an output.
        const isOutput = (place: number): boolean => trigger_choice === 'random' || tokens[place - 1] < num_triggers;
        const counts = new Map<number | undefined, number>();
        let commonest: number | undefined;
        let read = 1;
        return (place) => {
          for (; read < place; read++) {
            if (!isOutput(read)) continue;
            const count = (counts.get(tokens[read]) ?? 0) + 1;
            if (count >= (counts.get(commonest) ?? 0)) commonest = tokens[read];
            counts.set(tokens[read], count);
          }
          return commonest;
        };
      },
      solves: ({ num_triggers, trigger_choice }) => num_triggers === 1 && trigger_choice === 'fixed',
    },
  ],
  small: { vocab_size: 32, seq_length: 32, num_triggers: 5 },
  asks: 'recall',
  presets: [
    {
      name: 'Induction: one layer or two?',
      idea: 'One layer learns the bigrams that all rows share. Copying those of the row itself takes two.',
      settings: { vocab_size: 32, seq_length: 32, sweep: { 'trial.layers': [1, 2] }, trial: { runs: 3, steps: 800 } },
    },
  ],
  *problems({ vocab_size, seq_length, num_triggers }) {
    if (vocab_size > MAX_VOCABULARY) {
      const cause = 'The table of bigrams has an entry for every pair of tokens.';
      yield { field: 'vocab_size', cause, fix: `Use at most ${formatCount(MAX_VOCABULARY)}.` };
      return;
    }
    if (2 * num_triggers > vocab_size) {
      const fix = `Use at most ${vocab_size >> 1}, or raise vocab_size to ${formatCount(2 * num_triggers)}.`;
      yield { field: 'num_triggers', cause: 'At most half of the tokens can be triggers.', fix };
    }
    const shortest = Math.max(8, Math.ceil(vocab_size / 16));
    if (seq_length < shortest) {
      const cause = 'A trigger would hardly ever stand twice in so short a row.';
      yield { field: 'seq_length', cause, fix: `Use at least ${shortest}.` };
    }
  },
  baselines: (design) => (design.scored_tokens === 'in_context' ? anyOutput(design) : undefined),
  files: (design) => ({
    'bigrams.json': {
      triggers: design.trigger_choice === 'fixed' ? fixedTriggersOf(design) : null,
      next_tokens: successorsOf(design),
      probabilities: probabilitiesOf(design),
    },
  }),
  explain: explainOutput,
  create: (design) =>
    design.scored_tokens === 'all' ? chainWriter(design, 'in_context') : rowsScoring(design, 'in_context'),
});
