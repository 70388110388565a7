/** The synthetic task of the Free Transformer paper: a letter is repeated at a random position among noisy blanks. */
import { share, wholeNumber } from '../../settings/setting-types';
import { declareGenerator } from '../generator';
import { MARK } from '../marks';

const WORDS = 'ABCDEFGHIJKLMNOPQRSTUVWXYZ_!>';
const LETTERS = 26;
const [BLANK, NOISE, MARKER] = [26, 27, 28];
const PROMPT_LENGTH = 2;
const group = 'Generator';

export const latentTarget = declareGenerator({
  name: 'latent_target',
  summary: 'Whether a latent variable picks up where a letter is hidden. From the Free Transformer paper.',
  settings: {
    num_blanks: wholeNumber({
      group,
      label: 'Blanks',
      help: 'How many positions follow the prompt. The letter is hidden among them.',
      default: 64,
      min: 1,
      max: 100_000,
      slider: { min: 8, max: 256 },
    }),
    target_length: wholeNumber({
      group,
      label: 'Target length',
      help: 'How many times in a row the letter is written.',
      default: 8,
      min: 1,
      max: 100_000,
      slider: { min: 1, max: 32, step: 1 },
    }),
    target_noise: share({
      group,
      label: 'Noise',
      help: 'The chance that a character after the prompt becomes "!".',
      default: 1 / 16,
    }),
  },
  derives: { vocab_size: () => WORDS.length, seq_length: ({ num_blanks }) => PROMPT_LENGTH + num_blanks },
  variations: [],
  variety: ['num_blanks', 'target_noise'],
  small: { num_blanks: 16, target_length: 4 },
  harder: ['num_blanks', 'target_length', 'target_noise'],
  asks: 'latent',
  presets: [
    {
      name: 'Latent target',
      twin: 'What does the latent decide?',
      idea: "The Free Transformer paper's letter among 64 blanks.",
      settings: {},
    },
    {
      name: 'What does the latent decide?',
      idea: "Train a Free Transformer, and see its free bits decide whether the latent fixes the letter's place.",
      settings: {
        num_blanks: 16,
        target_length: 4,
        target_noise: 0.02,
        num_train: 40_000,
        initial_weight: 1,
        initial_bits: 0.7,
        final_bits: 0.7,
        trial: { model: 'free_transformer', runs: 3, width: 32, latent_dim: 3, steps: 1000, batch_size: 32 },
      },
    },
  ],
  *problems({ num_blanks, target_length }) {
    if (target_length <= num_blanks) return;
    yield {
      field: 'target_length',
      cause: 'The target is longer than the blanks.',
      fix: `Use at most ${num_blanks}, or raise num_blanks.`,
    };
  },
  baselines({ num_blanks, target_length, target_noise }) {
    const inRow = {
      'the blank': (num_blanks - target_length) * (1 - target_noise),
      'the noise token': num_blanks * target_noise,
      'the marker': 1,
      'one letter': (target_length * (1 - target_noise)) / LETTERS,
    };
    const [name, count] = Object.entries(inRow).reduce((most, entry) => (entry[1] > most[1] ? entry : most));
    return { chanceAccuracy: count / (num_blanks + 1), guess: `always ${name}` };
  },
  wordOf: (_, token) => WORDS[token],
  secret: {
    name: "the target's place",
    read({ num_blanks, target_length, target_noise }, tokens) {
      const [letter, marker, ...blanks] = tokens;
      const fits = (start: number): boolean =>
        blanks.every((token, place) => {
          const isTarget = place >= start && place < start + target_length;
          return token === (isTarget ? letter : BLANK) || (token === NOISE && target_noise > 0);
        });
      const starts = Array.from({ length: num_blanks - target_length + 1 }, (_, start) => start);
      // Noise can stand anywhere, so a row of nothing else would fit.
      const usualNoise = num_blanks * target_noise;
      const mostNoise = usualNoise + 4 * Math.sqrt(usualNoise * (1 - target_noise)) + 1;
      const isQuiet = blanks.filter((token) => token === NOISE).length <= mostNoise;
      const first = blanks.findIndex((token) => token < LETTERS);
      return { choice: first < 0 ? undefined : first, isWellFormed: marker === MARKER && isQuiet && starts.some(fits) };
    },
  },
  create:
    ({ num_blanks, target_length, target_noise }) =>
    ({ tokens, marks, length, random }) => {
      const letter = random.below(LETTERS);
      const start = PROMPT_LENGTH + random.below(num_blanks - target_length + 1);
      tokens[0] = letter;
      tokens[1] = MARKER;
      marks[0] = marks[1] = MARK.marker;
      for (let place = PROMPT_LENGTH; place < length; place++) {
        const isNoise = random.chance(target_noise);
        const isTarget = place >= start && place < start + target_length;
        tokens[place] = isNoise ? NOISE : isTarget ? letter : BLANK;
        marks[place] = isNoise ? MARK.noise : isTarget ? MARK.given : MARK.blank;
      }
    },
});
