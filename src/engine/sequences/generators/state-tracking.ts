/**
 * State tracking: a row is a list of elements of a finite group, and each answer is the product of the elements so far.
 */
import { formatCount } from '../../settings/numbers';
import { oncePerValues } from '../../settings/once-per';
import { choice, wholeNumber } from '../../settings/setting-types';
import { type DesignWith, declareGenerator, putAnswer } from '../generator';
import { MARK } from '../marks';
import type { Span } from '../pictures';

const MAX_PERMUTED = 8;
const MAX_TABULATED_ELEMENTS = 120;
const group = 'Generator';

const settings = {
  group: choice({
    group,
    label: 'Group',
    help: 'Each token is one of its elements.',
    options: ['cyclic', 'symmetric', 'alternating'],
    optionHelp: {
      cyclic: 'Tokens are numbers, which are added modulo n. With n = 2, that is parity.',
      symmetric: 'Tokens are all the permutations of n things.',
      alternating: 'Tokens are the even permutations of n things.',
    },
    default: 'alternating',
  }),
  group_degree: wholeNumber({
    group,
    label: 'Degree n',
    help: 'The modulus of a cyclic group, or else how many things are permuted.',
    default: 5,
    min: 2,
    max: 100_000,
    slider: { min: 2, max: MAX_PERMUTED, step: 1 },
  }),
  word_length: wholeNumber({
    group,
    label: 'Elements in a row',
    help: 'The answer at each element is the product of the row so far.',
    default: 128,
    min: 1,
    max: 999_999,
    slider: { min: 2, max: 512 },
  }),
};

type Design = DesignWith<typeof settings>;
type Product = (state: number, next: number) => number;

const factorial = (n: number): number => (n < 2 ? 1 : n * factorial(n - 1));

function orderOf({ group: kind, group_degree: n }: Design): number {
  return kind === 'cyclic' ? n : factorial(n) / (kind === 'alternating' ? 2 : 1);
}

/** Every permutation of some things, in lexicographic order. */
function* arrangements(things: readonly number[]): Generator<number[]> {
  if (things.length === 0) yield [];
  for (const [place, first] of things.entries())
    for (const rest of arrangements(things.toSpliced(place, 1))) yield [first, ...rest];
}

function isEven(order: readonly number[]): boolean {
  return order.flatMap((thing, place) => order.slice(place).filter((later) => later < thing)).length % 2 === 0;
}

/** The element that results from `state` and then `next`, which sends each i to next[state[i]]. 0 is the identity. */
function productOf({ group: kind, group_degree: n }: Pick<Design, 'group' | 'group_degree'>): Product {
  if (kind === 'cyclic') return (state, next) => (state + next) % n;
  const all = [...arrangements(Array.from({ length: n }, (_, thing) => thing))];
  const elements = kind === 'symmetric' ? all : all.filter(isEven);
  const codeOf = (first: readonly number[], then: readonly number[]): number => {
    let code = 0;
    for (let place = 0; place < n; place++) code = code * n + then[first[place]];
    return code;
  };
  const byCode = new Map(elements.map((element, token) => [codeOf(element, elements[0]), token]));
  const product: Product = (state, next) => byCode.get(codeOf(elements[state], elements[next])) ?? 0;
  const order = elements.length;
  if (order > MAX_TABULATED_ELEMENTS) return product;
  const table = new Uint8Array(order * order).map((_, cell) => product(Math.floor(cell / order), cell % order));
  return (state, next) => table[state * order + next];
}

const productIn = oncePerValues(['group', 'group_degree'], productOf);

const lengths = (rows: number, ...all: number[]): object[] =>
  all.map((length) => ({ name: String(length), rows, overrides: { word_length: length } }));

export const stateTracking = declareGenerator({
  name: 'state_tracking',
  summary: 'Whether a model can carry a state along a row: the running product of elements of a group.',
  settings,
  derives: { vocab_size: (design) => orderOf(design) + 1, seq_length: ({ word_length }) => word_length + 1 },
  scored: true,
  // With the last state in the input, each step would be a single lookup in the group's table.
  hidesAnswers: true,
  variety: ['word_length', 'group_degree'],
  small: { word_length: 12, group_degree: 3 },
  harder: ['word_length'],
  asks: 'state',
  presets: [
    {
      name: 'Products in A5',
      twin: 'Which mixer can track parity?',
      idea: 'Trained on 128 elements, and tested on up to 512.',
      settings: { test_splits: lengths(500, 128, 256, 512) },
    },
    {
      name: 'Which mixer can track parity?',
      idea: 'Attention against the delta rule, trained on 32 bits and tested on up to 128.',
      settings: {
        group: 'cyclic',
        group_degree: 2,
        word_length: 32,
        test_splits: lengths(200, 16, 32, 64, 128),
        trial: { runs: 3, steps: 400, batch_size: 16, convolution: true },
        sweep: { 'trial.mixer': ['attention', 'delta'] },
      },
    },
  ],
  *problems({ group: kind, group_degree: n }) {
    const field = 'group_degree';
    if (kind !== 'cyclic' && n > MAX_PERMUTED) {
      const cause = `Each element needs a token, and ${MAX_PERMUTED} things already have ${formatCount(factorial(MAX_PERMUTED))} orders.`;
      yield { field, cause, fix: `Use at most ${MAX_PERMUTED}, or the cyclic group.` };
    }
    if (kind === 'alternating' && n < 3)
      yield { field, cause: 'That group has only one element.', fix: 'Use 3 or more.' };
  },
  baselines: (design) => ({ chanceAccuracy: 1 / orderOf(design), guess: 'any element', lowestLoss: 0 }),
  wordOf: (design, token) => (token === orderOf(design) ? '.' : undefined),
  explain(_, { tokens, answers }, place) {
    const last: Span = [place - 1, place];
    if (place === 1) return { spans: [last], text: `The product of one element is that element, ${tokens[0]}.` };
    const text = `The product so far was ${answers[place - 1]}, and ${tokens[place - 1]} takes it to ${answers[place]}.`;
    return { spans: [last, [0, place - 1]], text };
  },
  create(design) {
    const [order, product] = [orderOf(design), productIn(design)];
    return (row) => {
      const { tokens, marks, length, random } = row;
      let state = 0;
      for (let place = 0; place < length; place++) {
        const next = place < length - 1 ? random.below(order) : order;
        // A label is predicted from the tokens before it, so a product stands one place after its last element.
        if (place > 0) putAnswer(row, place, state, next);
        else marks[place] = MARK.given;
        tokens[place] = next;
        if (next < order) state = product(state, next);
      }
    };
  },
});
