/** Multi-query associative recall: a row lists pairs of a key and a value, and then asks for the value of each key. */
import { DistinctDraws } from '../../random/distinct';
import { Uniform, Zipf } from '../../random/distribution';
import { formatCount } from '../../settings/numbers';
import { decimal, wholeNumber } from '../../settings/setting-types';
import { declareGenerator, putAnswer } from '../generator';
import { MARK } from '../marks';

/** Keys start at 1, which leaves 0 for padding. */
const FIRST_KEY = 1;
const group = 'Generator';

/**
 * The most draws for a filler. Where nearly every ID is a key or a value, the filler then becomes token 0, which is
 * neither.
 */
const MAX_FILLER_DRAWS = 100;

export const associativeRecall = declareGenerator({
  name: 'associative_recall',
  summary: 'Whether a model can look up the values of many keys seen earlier. Multi-query recall, from Zoology.',
  settings: {
    num_pairs: wholeNumber({
      group,
      label: 'Pairs',
      help: 'How many keys a row gives with their values. Each is asked for once.',
      default: 4,
      min: 1,
      max: 100_000,
      slider: { min: 1, max: 64, step: 1 },
    }),
    power_a: decimal({
      group,
      label: 'Spread of queries',
      help: 'Near 0, the queries come soon after the pairs. At 1, they can be anywhere.',
      default: 0.01,
      min: 0,
      max: 1,
      slider: { min: 0, max: 1, step: 0.01 },
    }),
  },
  defaults: { vocab_size: 8192, seq_length: 64 },
  scored: true,
  candidates: ({ num_pairs }, tokens) => tokens.subarray(0, 2 * num_pairs).filter((_, place) => place % 2 === 1),
  variety: ['num_pairs'],
  small: { num_pairs: 4, seq_length: 16 },
  harder: ['num_pairs', 'power_a'],
  asks: 'recall',
  presets: [4, 8, 16].map((pairs) => ({
    name: `Recall, ${pairs} pairs`,
    twin: 'Small recall',
    idea: `Zoology's multi-query recall in ${16 * pairs} tokens.`,
    settings: { num_pairs: pairs, seq_length: 16 * pairs },
  })),
  *problems({ num_pairs, seq_length, vocab_size }) {
    const [byLength, byKeys] = [seq_length >> 2, (vocab_size >> 1) - FIRST_KEY];
    if (num_pairs <= Math.min(byLength, byKeys)) return;
    const [cause, key, needed] =
      byLength <= byKeys
        ? ['Each pair takes 4 positions.', 'seq_length', 4 * num_pairs]
        : [
            'Each pair needs its own key from the lower half of the vocabulary.',
            'vocab_size',
            2 * (num_pairs + FIRST_KEY),
          ];
    yield {
      field: 'num_pairs',
      cause,
      fix: `Use at most ${formatCount(Math.min(byLength, byKeys))}, or raise ${key} to ${formatCount(needed)}.`,
    };
  },
  baselines: ({ num_pairs }) => ({ chanceAccuracy: 1 / num_pairs, guess: "any of the row's values", lowestLoss: 0 }),
  explain(_, { tokens }, place) {
    const key = tokens[place - 1];
    const pair = tokens.indexOf(key);
    const text = `The query is the key ${key}, which was paired with ${tokens[pair + 1]}.`;
    return {
      spans: [
        [place - 1, place],
        [pair, pair + 2],
      ],
      text,
    };
  },
  create({ num_pairs: pairs, power_a, seq_length, vocab_size }) {
    const firstValue = vocab_size >> 1;
    const anyToken = new Uniform(vocab_size);
    const keys = new DistinctDraws(new Uniform(firstValue - FIRST_KEY), pairs);
    const values = new DistinctDraws(new Uniform(vocab_size - firstValue), pairs);
    // The i-th pair of positions after the context has weight i^(power_a - 1).
    const slots = new DistinctDraws(new Zipf((seq_length >> 1) - pairs, 1 - power_a), pairs);
    return (row) => {
      const { tokens, marks, length, random } = row;
      for (const draws of [keys, values, slots]) draws.draw(random);
      random.fill(tokens, 2 * pairs, length, anyToken);
      for (let place = 2 * pairs; place < length; place++) {
        while (keys.has(tokens[place] - FIRST_KEY)) tokens[place] = random.draw(anyToken);
      }
      for (let pair = 0; pair < pairs; pair++) {
        const query = 2 * (pairs + slots.values[pair]);
        tokens[2 * pair] = tokens[query] = FIRST_KEY + keys.values[pair];
        tokens[2 * pair + 1] = firstValue + values.values[pair];
        marks[2 * pair] = marks[2 * pair + 1] = MARK.given;
        marks[query] = MARK.query;
        // Filler hides an answer. It is none of the row's values, so that it rules none of them out.
        let filler = tokens[query + 1];
        for (let draws = 0; keys.has(filler - FIRST_KEY) || values.has(filler - firstValue); draws++)
          filler = draws < MAX_FILLER_DRAWS ? random.draw(anyToken) : 0;
        putAnswer(row, query + 1, tokens[2 * pair + 1], filler);
      }
    };
  },
});
