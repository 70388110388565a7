import { DistinctDraws } from '../../random/distinct';
import { Uniform } from '../../random/distribution';
import { formatCount } from '../../settings/numbers';
import { wholeNumber } from '../../settings/setting';
import { defineGenerator, putAnswer } from '../generator';
import { MARK } from '../marks';

/** The last two IDs are the blank and the marker. */
const SPECIAL_TOKENS = 2;

export const selectiveCopy = defineGenerator({
  name: 'selective_copy',
  summary: 'Whether a model can keep scattered tokens in order and skip the blanks between. From MAD.',
  settings: {
    num_tokens_to_copy: wholeNumber({
      group: 'Generator',
      label: 'Tokens to copy',
      help: 'They recur in order after the marker.',
      default: 16,
      min: 1,
      max: 100_000,
      slider: { min: 1, max: 96, step: 1 },
    }),
  },
  defaults: { vocab_size: 16, seq_length: 256 },
  scored: true,
  // Sorted, since knowing their order is the task and no guess.
  candidates: ({ vocab_size, num_tokens_to_copy: count }, tokens) =>
    tokens
      .subarray(0, -count)
      .filter((token) => token < vocab_size - SPECIAL_TOKENS)
      .sort(),
  variety: ['num_tokens_to_copy'],
  small: { num_tokens_to_copy: 4, seq_length: 20, vocab_size: 16 },
  harder: ['num_tokens_to_copy'],
  asks: 'recall',
  presets: [{ name: 'Selective copy', idea: "MAD's baseline: 16 tokens among 256.", settings: { num_train: 12_800 } }],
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
  create({ num_tokens_to_copy: count, seq_length, vocab_size }) {
    const blank = vocab_size - SPECIAL_TOKENS;
    const marker = seq_length - count - 1;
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
