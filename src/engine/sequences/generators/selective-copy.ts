/** Selective copying: tokens are scattered among blanks, and must be repeated in order after a marker. */
import { DistinctDraws } from '../../random/distinct';
import { Uniform } from '../../random/distribution';
import { formatCount } from '../../settings/numbers';
import { wholeNumber } from '../../settings/setting-types';
import { type DesignWith, declareGenerator, type Guesser, putAnswer } from '../generator';
import { MARK } from '../marks';

/** The last two IDs are the blank and the marker. */
const SPECIAL_TOKENS = 2;

const settings = {
  num_tokens_to_copy: wholeNumber({
    group: 'Generator',
    label: 'Tokens to copy',
    help: 'How many tokens are scattered among the blanks, to be repeated in order after the marker.',
    default: 16,
    min: 1,
    max: 100_000,
    slider: { min: 1, max: 96, step: 1 },
  }),
};

type Design = DesignWith<typeof settings>;

const markerOf = ({ seq_length, num_tokens_to_copy }: Design): number => seq_length - num_tokens_to_copy - 1;

/** The position before the marker that `fits`, and lies nearest to as far along the row as `place` is along the copies. */
function nearestSource(design: Design, place: number, fits: (source: number) => boolean): number | undefined {
  const marker = markerOf(design);
  const share = (place - marker - 1) / Math.max(1, design.num_tokens_to_copy - 1);
  const expected = Math.round(share * (marker - 1));
  for (let distance = 0; distance < marker; distance++) {
    if (expected - distance >= 0 && fits(expected - distance)) return expected - distance;
    if (expected + distance < marker && fits(expected + distance)) return expected + distance;
  }
  return undefined;
}

function nearestToken(design: Design, tokens: Int32Array): Guesser {
  const blank = design.vocab_size - SPECIAL_TOKENS;
  return (place) => {
    const source = nearestSource(design, place, (at) => tokens[at] < blank);
    return source === undefined ? undefined : tokens[source];
  };
}

/** Finds the answer that the input has just shown among the scattered tokens, and guesses the one that follows it there. */
function tokenAfterLastAnswer(design: Design, tokens: Int32Array): Guesser {
  const blank = design.vocab_size - SPECIAL_TOKENS;
  return (place) => {
    const last = tokens[place - 1];
    let source = last < blank ? nearestSource(design, place - 1, (at) => tokens[at] === last) : undefined;
    if (source === undefined) return undefined;
    do source++;
    while (tokens[source] === blank);
    return tokens[source] < blank ? tokens[source] : undefined;
  };
}

export const selectiveCopy = declareGenerator({
  name: 'selective_copy',
  summary: 'Whether a model can keep scattered tokens in order and skip the blanks between. From MAD.',
  settings,
  defaults: { vocab_size: 16, seq_length: 256 },
  scored: true,
  // The candidates are sorted, since knowing their order would solve the task.
  candidates: ({ vocab_size }, prompt) => prompt.filter((token) => token < vocab_size - SPECIAL_TOKENS).sort(),
  shortcuts: [
    { name: 'the token nearest the proportional position', guess: nearestToken },
    { name: 'the token after the last answer', guess: tokenAfterLastAnswer },
  ],
  variety: ['num_tokens_to_copy'],
  small: { num_tokens_to_copy: 4, seq_length: 20, vocab_size: 16 },
  harder: ['num_tokens_to_copy'],
  asks: 'recall',
  presets: [
    {
      name: 'Small selective copy',
      idea: 'Copy 6 tokens that are scattered among blanks, in their order.',
      settings: {
        num_tokens_to_copy: 6,
        seq_length: 40,
        num_train: 20_000,
        trial: { runs: 3, steps: 600, batch_size: 16, convolution: true },
      },
    },
    {
      name: 'Selective copy',
      twin: 'Small selective copy',
      idea: "MAD's baseline: 16 tokens among 256.",
      settings: { num_train: 12_800 },
    },
  ],
  *problems({ num_tokens_to_copy: count, seq_length, vocab_size }) {
    if (2 * count + 1 > seq_length) {
      const fix = `Use at most ${formatCount((seq_length - 1) >> 1)}, or raise seq_length to ${formatCount(2 * count + 1)}.`;
      yield { field: 'num_tokens_to_copy', cause: 'Each token stands twice, with a marker between.', fix };
    }
    if (vocab_size <= SPECIAL_TOKENS)
      yield { field: 'vocab_size', cause: 'The blank and the marker take two IDs.', fix: 'Use 3 or more.' };
  },
  baselines: ({ vocab_size }) => ({
    chanceAccuracy: 1 / (vocab_size - SPECIAL_TOKENS),
    guess: 'any token that can be copied',
    lowestLoss: 0,
  }),
  wordOf: ({ vocab_size }, token) => ['>', '_'][vocab_size - 1 - token],
  explain({ num_tokens_to_copy: count, vocab_size }, { tokens }, place) {
    const copy = place - (tokens.length - count) + 1;
    let source = -1;
    for (let passed = 0; passed < copy; ) if (tokens[++source] < vocab_size - SPECIAL_TOKENS) passed++;
    return {
      spans: [[source, source + 1]],
      text: `Without the blanks, token ${copy} of the row is ${tokens[source]}.`,
    };
  },
  create(design) {
    const { num_tokens_to_copy: count, vocab_size } = design;
    const blank = vocab_size - SPECIAL_TOKENS;
    const marker = markerOf(design);
    const places = new DistinctDraws(new Uniform(marker), count);
    return (row) => {
      const { tokens, marks, random } = row;
      tokens.fill(blank, 0, marker);
      marks.fill(MARK.blank, 0, marker);
      tokens[marker] = blank + 1;
      marks[marker] = MARK.marker;
      const sorted = places.draw(random).sort();
      for (let copy = 0; copy < count; copy++) {
        tokens[sorted[copy]] = random.below(blank);
        marks[sorted[copy]] = MARK.given;
        putAnswer(row, marker + 1 + copy, tokens[sorted[copy]], blank);
      }
    };
  },
});
