/**
 * The flip-flop language: instructions write, ignore or read a bit, and each read must give the bit that was last
 * written.
 */
import { share } from '../../settings/setting-types';
import { declareGenerator, putAnswer } from '../generator';
import { MARK } from '../marks';

/** The IDs after the two bits. The blank stands in for a hidden answer. */
const WORDS = ['w', 'r', 'i', '_'];
const [WRITE, READ, IGNORE, BLANK] = WORDS.map((_, word) => 2 + word);

const tests = (rows: number): object[] => [
  { name: 'dense', rows, overrides: { ignore_probability: 0.1 } },
  { name: 'same', rows, overrides: { ignore_probability: 0.8 } },
  { name: 'sparse', rows, overrides: { ignore_probability: 0.98 } },
];

export const flipFlop = declareGenerator({
  name: 'flip_flop',
  label: 'Flip-flop',
  summary: 'Whether a model keeps the last written bit in mind, past any number of others. From Liu et al. 2023.',
  settings: {
    ignore_probability: share({
      group: 'Generator',
      label: 'Share ignored',
      help: 'The share of instructions that say to ignore a bit. The rest are half reads and half writes.',
      default: 0.8,
    }),
  },
  defaults: { seq_length: 512 },
  derives: { vocab_size: () => BLANK + 1 },
  scored: true,
  shortcuts: [
    {
      name: 'the latest bit',
      guess: (_, tokens) => (place) => {
        let earlier = place - 2;
        while (tokens[earlier] === BLANK) earlier -= 2;
        return tokens[earlier];
      },
    },
  ],
  small: { seq_length: 32 },
  harder: ['ignore_probability'],
  asks: 'state',
  presets: [
    {
      name: 'Flip-flop',
      twin: 'Small flip-flop',
      idea: 'The sizes of Liu et al.: 512 tokens, with a sparse and a dense test.',
      settings: { answers_in_input: true, test_splits: tests(500) },
    },
    {
      name: 'Small flip-flop',
      idea: 'Read back the last written bit, in 32 tokens.',
      settings: { seq_length: 32, test_splits: tests(500), trial: { runs: 3, steps: 500 } },
    },
  ],
  *problems({ seq_length }) {
    if (seq_length >= 4 && seq_length % 2 === 0) return;
    const cause = 'A row is pairs of an instruction and a bit, from a write to a read.';
    yield { field: 'seq_length', cause, fix: 'Use an even length of 4 or more.' };
  },
  baselines: () => ({ chanceAccuracy: 1 / 2, guess: 'either bit', lowestLoss: 0 }),
  wordOf: (_, token) => WORDS[token - WRITE],
  explain(_, { tokens }, place) {
    const write = tokens.lastIndexOf(WRITE, place);
    return {
      spans: [
        [place - 1, place],
        [write, write + 2],
      ],
      text: `The last write before this read stored ${tokens[write + 1]}.`,
    };
  },
  create:
    ({ ignore_probability }) =>
    (row) => {
      const { tokens, marks, length, random } = row;
      const drawn = (): number => (random.chance(ignore_probability) ? IGNORE : random.between(WRITE, READ));
      let stored = 0;
      for (let place = 0; place < length; place += 2) {
        const instruction = place === 0 ? WRITE : place === length - 2 ? READ : drawn();
        tokens[place] = instruction;
        if (instruction === READ) {
          marks[place] = MARK.query;
          putAnswer(row, place + 1, stored, BLANK);
          continue;
        }
        tokens[place + 1] = random.below(2);
        if (instruction === IGNORE) continue;
        stored = tokens[place + 1];
        marks[place] = marks[place + 1] = MARK.given;
      }
    },
});
