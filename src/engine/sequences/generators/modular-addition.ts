/** The grokking task: each row is one sum `a + b` modulo a number, and the splits divide all pairs among them. */
import { streamOf } from '../../random/hash';
import { Permutation } from '../../random/permutation';
import { shareOf } from '../../random/share';
import { oncePer } from '../../settings/once-per';
import { share, wholeNumber } from '../../settings/setting-types';
import { type DesignWith, declareGenerator, putAnswer } from '../generator';
import { MARK } from '../marks';

const MAX_DRAWN = 128;
const group = 'Generator';

const settings = {
  modulus: wholeNumber({
    group,
    label: 'Modulus',
    help: 'Sums are taken modulo this number.',
    default: 113,
    min: 2,
    max: 30_000,
    slider: { min: 5, max: 200, step: 1 },
  }),
  train_frac: share({
    group,
    label: 'Share trained on',
    help: 'The share of all pairs that a model trains on. The others are for validation.',
    default: 0.3,
  }),
};

type Design = DesignWith<typeof settings>;

/** Training takes the first pairs, so a higher share adds pairs to a lower one. */
const pairsOf = oncePer(({ seed, modulus, train_frac }: Design) => ({
  order: new Permutation(streamOf(seed, 'order of pairs'), modulus * modulus),
  trained: shareOf(train_frac, modulus * modulus),
}));

export const modularAddition = declareGenerator({
  name: 'modular_addition',
  summary: 'Whether a model that has memorised some sums goes on to find the rule. The task of grokking.',
  settings,
  derives: { vocab_size: ({ modulus }) => modulus + 1, seq_length: () => 4 },
  lists(design) {
    const { order, trained } = pairsOf(design);
    return { train: trained, val: order.size - trained };
  },
  scored: true,
  candidates: (_, tokens) => tokens.subarray(0, 2),
  shortcuts: [
    {
      name: 'the same pair, swapped, in training',
      guess(design, [a, b]) {
        const { order, trained } = pairsOf(design);
        return () => (order.indexOf(b * design.modulus + a) < trained ? (a + b) % design.modulus : undefined);
      },
    },
    {
      name: 'adding 0',
      guess(_, [a, b]) {
        return () => (a === 0 || b === 0 ? a + b : undefined);
      },
    },
  ],
  small: { modulus: 23 },
  asks: 'rule',
  presets: [
    {
      name: 'Addition modulo 113',
      twin: 'Grokking',
      idea: 'The sizes of Nanda et al.: 30% of all pairs.',
      settings: {},
    },
    {
      name: 'Grokking',
      idea: 'Sums modulo 23: a trial memorises its pairs first, and finds the rule later.',
      settings: {
        modulus: 23,
        train_frac: 0.6,
        trial: { runs: 5, layers: 1, steps: 2000, batch_size: 128, weight_decay: 2 },
      },
    },
  ],
  *problems({ train_frac }) {
    if (train_frac === 0) yield { field: 'train_frac', cause: 'No pair would be trained on.', fix: 'Use more than 0.' };
  },
  baselines: ({ modulus }) => ({ chanceAccuracy: 1 / modulus, guess: 'any value', lowestLoss: 0 }),
  wordOf: ({ modulus }, token) => (token === modulus ? '=' : undefined),
  explain: ({ modulus }, { tokens: [a, b] }) => ({
    spans: [[0, 2]],
    text: `${a} + ${b} is ${(a + b) % modulus}, modulo ${modulus}.`,
  }),
  picture(design) {
    const { modulus } = design;
    const { order, trained } = pairsOf(design);
    const values = Array.from({ length: Math.min(modulus, MAX_DRAWN) }, (_, value) => value);
    return {
      type: 'grid',
      title: 'The table of sums',
      reading: 'A model sees the coloured sums. It gets the others right only by finding the rule.',
      basis: modulus > MAX_DRAWN ? `Values below ${MAX_DRAWN}` : 'Exact',
      x: 'Second number',
      y: 'First number',
      names: ['held out', 'trained on'],
      cells: values.map((a) => values.map((b) => order.indexOf(a * modulus + b) < trained)),
    };
  },
  create(design) {
    const { modulus } = design;
    const { order, trained } = pairsOf(design);
    return (row) => {
      const pair = order.at(row.split === 'train' ? row.index : trained + row.index);
      const [a, b] = [Math.floor(pair / modulus), pair % modulus];
      row.tokens.set([a, b, modulus]);
      row.marks.set([MARK.given, MARK.given, MARK.marker]);
      putAnswer(row, 3, (a + b) % modulus, modulus);
    };
  },
});
