/**
 * Classes with fixed labels, after Chan et al. 2022, with a token where they have an image. A row gives some classes
 * with their labels, and asks for the label of one more. A model can answer from the row or from memory, and two tests
 * tell which it does.
 */
import { sumOf } from '../../arithmetic/sum';
import { Zipf } from '../../random/distribution';
import { exp, log } from '../../random/portable-math';
import type { Random } from '../../random/random';
import { countOf, formatCount, formatPercent } from '../../settings/numbers';
import { oncePerValues } from '../../settings/once-per';
import { decimal, share, wholeNumber } from '../../settings/setting-types';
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
import type { Reason, Span } from '../pictures';

const MAX_CLASSES = 100_000;
/** The in-context test gives two classes two labels that neither has in training. */
const FEWEST_LABELS = 4;
/** A design gets a warning if more of its in-weights queries than this are of classes that training never asks for. */
const MOST_UNTAUGHT = 0.05;
const group = 'Generator';

const settings = {
  burstiness: share({
    group,
    label: 'Burstiness',
    help: 'The share of rows that have several examples of the class that they ask for.',
    default: 0.9,
  }),
  num_classes: wholeNumber({
    group,
    label: 'Classes',
    help: 'A class is a token with a fixed label. The more there are, the harder they are to memorise.',
    default: 1600,
    min: FEWEST_LABELS,
    max: MAX_CLASSES,
    slider: { min: 16, max: 12_800 },
  }),
  class_skew: decimal({
    group,
    label: 'Skew of classes',
    help: 'The higher it is, the more a few classes dominate: class k has weight 1 / k to this power.',
    default: 0,
    min: 0,
    max: 4,
    slider: { min: 0, max: 3, step: 0.05 },
  }),
  num_labels: wholeNumber({
    group,
    label: 'Labels',
    help: 'How many labels there are. The classes share them evenly.',
    default: 16,
    min: FEWEST_LABELS,
    max: MAX_CLASSES,
  }),
  num_examples: wholeNumber({
    group,
    label: 'Examples',
    help: 'How many classes a row shows with their labels, before it asks for one.',
    default: 8,
    min: 2,
    max: 256,
    slider: { min: 6, max: 32, step: 1 },
  }),
  burst_size: wholeNumber({
    group,
    label: 'Examples in a burst',
    help: 'A bursty row has this many examples of the class that it asks for, and as many of another.',
    default: 3,
    min: 1,
    max: 128,
  }),
};

type Design = DesignWith<typeof settings>;

/** A class and the label that it has in one row, both counted from 0. */
interface Example {
  readonly of: number;
  readonly label: number;
  readonly mark: number;
}

type Classes = Pick<Design, 'num_classes' | 'class_skew'>;

const classesOf = oncePerValues(
  ['num_classes', 'class_skew'],
  ({ num_classes, class_skew }: Classes) => new Zipf(num_classes, class_skew),
);

const frequenciesOf = (design: Classes): number[] =>
  Array.from({ length: design.num_classes }, (_, place) => classesOf(design).probability(place));

/** The probability that some independent draws all miss a class. The bound keeps the power within the range of `exp`. */
const chanceOfNone = (frequency: number, draws: number): number => exp(Math.max(-700, draws * log(1 - frequency)));

/** The share of the in-weights test whose class no training row asks for. */
const untaughtOf = oncePerValues(
  ['num_classes', 'class_skew', 'num_train'],
  (design: Classes & Pick<Design, 'num_train'>) => ({
    untaught: sumOf(frequenciesOf(design), (frequency) => frequency * chanceOfNone(frequency, design.num_train)),
  }),
);

/** A class with the label that it has in training. */
const taught = ({ num_labels }: Design, of: number, mark: number): Example => ({ of, label: of % num_labels, mark });

/** Labels come first among the tokens, then classes, then the stand-in for a hidden answer. */
const blankOf = ({ num_labels, num_classes }: Design): number => num_labels + num_classes;

/**
 * Writes the examples in random order, and then the query. `exampleAt` is called once for each number below
 * num_examples.
 */
function writeRow(design: Design, row: Row, query: Example, exampleAt: (number: number) => Example): void {
  const { num_examples, num_labels } = design;
  const { tokens, marks, random } = row;
  const examples: Example[] = [];
  for (let number = 0; number < num_examples; number++) {
    const place = random.below(number + 1);
    examples[number] = examples[place];
    examples[place] = exampleAt(number);
  }
  for (const [place, { of, label, mark }] of examples.entries()) {
    tokens[2 * place] = num_labels + of;
    tokens[2 * place + 1] = label;
    marks[2 * place] = marks[2 * place + 1] = of === query.of ? MARK.given : mark;
  }
  tokens[2 * num_examples] = num_labels + query.of;
  marks[2 * num_examples] = MARK.query;
  putAnswer(row, 2 * num_examples + 1, query.label, blankOf(design));
}

/** Outside the two bursts, classes are drawn independently, so one can also repeat by chance. */
function trainingRows(design: Design): RowWriter {
  const { burstiness, burst_size } = design;
  const classes = classesOf(design);
  return (row) => {
    const { random } = row;
    const query = taught(design, random.draw(classes), MARK.given);
    const other = taught(design, classes.drawExcept(random.uniform(), query.of), MARK.distractor);
    const burst = random.chance(burstiness) ? burst_size : 0;
    writeRow(design, row, query, (number) => {
      if (number < 2 * burst) return number < burst ? query : other;
      return taught(design, random.draw(classes), MARK.random);
    });
  };
}

function labelOutside(taken: readonly number[], { num_labels }: Design, random: Random): number {
  let label = random.below(num_labels);
  while (taken.includes(label)) label = random.below(num_labels);
  return label;
}

/** The query is picked last, by a coin, so that no rule which ignores it can beat 50%. */
function inContextRows(design: Design): RowWriter {
  const classes = classesOf(design);
  return (row) => {
    const { random } = row;
    const first = random.draw(classes);
    const pair = [first, classes.drawExcept(random.uniform(), first)];
    const taken = pair.map((of) => of % design.num_labels);
    const relabelled = pair.map((of): Example => {
      const label = labelOutside(taken, design, random);
      taken.push(label);
      return { of, label, mark: MARK.distractor };
    });
    writeRow(design, row, relabelled[random.below(2)], (number) => relabelled[number % 2]);
  };
}

/** Another class of the row may share the query's label. Otherwise the row would rule out its own labels. */
function inWeightsRows(design: Design): RowWriter {
  const classes = classesOf(design);
  return (row) => {
    const { random } = row;
    const query = taught(design, random.draw(classes), MARK.given);
    writeRow(design, row, query, () => taught(design, classes.drawExcept(random.uniform(), query.of), MARK.random));
  };
}

function explain({ num_labels }: Design, { tokens, answers }: Pick<Row, 'tokens' | 'answers'>, place: number): Reason {
  const query: Span = [place - 1, place];
  const of = tokens[place - 1] - num_labels;
  const example = tokens.lastIndexOf(tokens[place - 1], place - 2);
  if (example < 0)
    return { spans: [query], text: `The row has no example of c${of}. Its label is known only from training.` };
  const inTraining = answers[place] === of % num_labels ? 'as it always is' : `though it is L${of % num_labels}`;
  return {
    spans: [query, [example, example + 2]],
    text: `In this row the label of c${of} is L${answers[place]}, ${inTraining} in training.`,
  };
}

const anyLabel = ({ num_labels }: Design): Baselines => ({
  chanceAccuracy: 1 / num_labels,
  guess: 'any label',
  lowestLoss: 0,
});

const TESTS: OwnTest<typeof settings>[] = [
  {
    name: 'in_context',
    label: 'In-context test',
    summary: 'Two classes have labels that neither has in training, so only the row gives the answer.',
    create: inContextRows,
    baselines: () => ({ chanceAccuracy: 1 / 2, guess: "either of the row's labels", lowestLoss: 0 }),
    explain,
  },
  {
    name: 'in_weights',
    label: 'In-weights test',
    summary: "The row has no example of the query's class, so only memory gives the answer.",
    asksForMemory: true,
    create: inWeightsRows,
    baselines: anyLabel,
    explain,
  },
];

/** The share of training rows that have 0, 1, 2 and more examples of their query's class. */
function sharesByExamples(design: Design): number[] {
  const { num_examples, burstiness, burst_size } = design;
  const shares = new Array<number>(num_examples + 1).fill(0);
  // Among independent draws, the number that hit a class follows a binomial distribution.
  function addRows(weight: number, frequency: number, planted: number, draws: number): void {
    let share = weight * chanceOfNone(frequency, draws);
    for (let hits = 0; hits <= draws; hits++) {
      shares[planted + hits] += share;
      share *= ((draws - hits) * frequency) / ((hits + 1) * (1 - frequency));
    }
  }
  for (const frequency of frequenciesOf(design)) {
    addRows(frequency * burstiness, frequency, burst_size, num_examples - 2 * burst_size);
    addRows(frequency * (1 - burstiness), frequency, 0, num_examples);
  }
  return shares;
}

/** How often each label stands among the examples of a row. */
function labelCounts({ num_examples }: Design, tokens: Int32Array): Map<number, number> {
  const counts = new Map<number, number>();
  for (let place = 1; place < 2 * num_examples; place += 2)
    counts.set(tokens[place], (counts.get(tokens[place]) ?? 0) + 1);
  return counts;
}

export const burstyClasses = declareGenerator({
  name: 'bursty_classes',
  summary: 'Whether a model reads a label from its context or recalls it from its weights. From Chan et al. 2022.',
  settings,
  derives: { vocab_size: (design) => blankOf(design) + 1, seq_length: ({ num_examples }) => 2 * num_examples + 2 },
  scored: true,
  tests: TESTS,
  shortcuts: [
    {
      name: "the row's commonest label",
      guess: (design, tokens) => () => [...labelCounts(design, tokens)].sort((a, b) => b[1] - a[1])[0][0],
    },
    {
      name: 'a label that the row lacks',
      guess: (design, tokens) => () => {
        const counts = labelCounts(design, tokens);
        let label = 0;
        while (counts.has(label)) label++;
        return label < design.num_labels ? label : undefined;
      },
    },
  ],
  variety: ['num_classes', 'num_examples'],
  harder: ['burstiness', 'class_skew', 'num_examples', 'burst_size'],
  small: { num_classes: 1600, num_labels: 16, num_examples: 8, burst_size: 3 },
  asks: 'recall',
  presets: [
    {
      name: 'In context or in weights?',
      idea: 'Bursty rows teach a model to read labels from its context. Other rows teach it to memorise them.',
      settings: {
        num_train: 50_000,
        sweep: { burstiness: [0, 0.5, 0.75, 1] },
        trial: { runs: 3, steps: 1000, convolution: true },
      },
    },
  ],
  *problems({ num_classes, num_labels, num_examples, burst_size }) {
    if (num_labels > num_classes) {
      const fix = `Use at most ${formatCount(num_classes)}, or raise num_classes.`;
      yield { field: 'num_labels', cause: 'Each label needs a class.', fix };
    }
    if (2 * burst_size > num_examples) {
      const cause = `Two bursts do not fit among ${countOf(num_examples, 'example')}.`;
      const fix = `Use at most ${num_examples >> 1}, or raise num_examples to ${2 * burst_size}.`;
      yield { field: 'burst_size', cause, fix };
    }
  },
  *warnings(design) {
    const { untaught } = untaughtOf(design);
    if (design.task_test_rows === 0 || untaught <= MOST_UNTAUGHT) return;
    const cause = `About ${formatPercent(untaught, 2)} of the in-weights test asks for classes that no training row asks for.`;
    yield { field: 'num_train', cause, fix: 'Raise it, or lower num_classes.' };
  },
  baselines: anyLabel,
  wordOf: (design, token) =>
    token < design.num_labels ? `L${token}` : token < blankOf(design) ? `c${token - design.num_labels}` : '_',
  explain,
  picture: (design) => ({
    type: 'shares',
    title: "Examples of the query's class",
    reading: 'A training row with none can be answered only from memory. In the others, reading the row works too.',
    basis: 'Expected, from the settings',
    x: 'Examples in the row',
    y: 'Training rows',
    values: sharesByExamples(design),
  }),
  create: trainingRows,
});
