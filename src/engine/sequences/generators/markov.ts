/** Rows from a random Markov chain, with the lowest loss that a model can reach on them. */
import { sumOf } from '../../arithmetic/sum';
import { DistinctDraws } from '../../random/distinct';
import { Uniform } from '../../random/distribution';
import { streamOf } from '../../random/hash';
import { log } from '../../random/portable-math';
import { Random } from '../../random/random';
import { firstAbove } from '../../random/running-totals';
import { shareOf } from '../../random/share';
import { formatCount } from '../../settings/numbers';
import { oncePer } from '../../settings/once-per';
import { share, wholeNumber } from '../../settings/setting-types';
import { shortestLength } from '../common-settings';
import { type Baselines, type DesignWith, declareGenerator } from '../generator';
import { MARK } from '../marks';

const MAX_ENTRIES = 1_000_000;
/**
 * The lowest loss is computed position by position until the chain settles, visiting at most this many table entries.
 */
const MAX_LOSS_WORK = 400_000_000;
/** The guide of this many slices stays in the processor's cache. */
const MAX_SLICES = 65_536;
const SETTLED = 1e-9;
const DRAWN_POSITION = 20;

const settings = {
  order: wholeNumber({
    group: 'Generator',
    label: 'Order',
    help: 'How many earlier tokens the next one depends on.',
    default: 2,
    min: 1,
    max: 16,
    slider: { min: 1, max: 4, step: 1 },
  }),
  sparsity: share({
    group: 'Generator',
    label: 'Sparsity',
    help: 'The share of tokens that can never follow a given context.',
    default: 0.75,
  }),
};

type Design = DesignWith<typeof settings>;

function sizeOf({ vocab_size, order, sparsity }: Design): { contexts: number; choices: number } {
  let contexts = 1;
  for (let place = 0; place < order; place++) contexts *= vocab_size;
  return { contexts, choices: Math.max(1, vocab_size - shareOf(sparsity, vocab_size)) };
}

/**
 * The table of transitions. A context is its tokens as a number in base vocab_size, oldest first, and has `choices`
 * entries.
 */
const tableOf = oncePer((design: Design) => {
  const { contexts, choices } = sizeOf(design);
  const random = new Random(streamOf(design.seed, 'markov table'));
  const draws = new DistinctDraws(new Uniform(design.vocab_size), choices);
  const next = new Int32Array(contexts * choices);
  const chances = new Float64Array(next.length);
  const runningTotals = new Float64Array(next.length);
  for (let context = 0, first = 0; context < contexts; context++, first += choices) {
    next.set(draws.draw(random.start(context)).sort(), first);
    // Exponential weights make every distribution over the choices equally likely.
    const weights = Array.from({ length: choices }, () => 1e-9 - log(1 - random.uniform()));
    const total = sumOf(weights);
    for (const [choice, weight] of weights.entries()) {
      chances[first + choice] = weight / total;
      runningTotals[first + choice] = (choice > 0 ? runningTotals[first + choice - 1] : 0) + weight / total;
    }
  }
  return { contexts, choices, next, chances, runningTotals };
});

/**
 * For each context, the entry at both ends of each equal slice of [0, 1). Most draws then need no search, whose branches
 * the processor cannot predict. The number of slices is a power of two, so that their ends are exact.
 */
const guideOf = oncePer((design: Design) => {
  const { contexts, choices, runningTotals } = tableOf(design);
  let slices = 1;
  while (2 * slices * contexts <= MAX_SLICES) slices *= 2;
  const guide = new Int32Array(contexts * (slices + 1));
  for (let context = 0, place = 0; context < contexts; context++) {
    const last = (context + 1) * choices - 1;
    for (let slice = 0, entry = context * choices; slice <= slices; slice++) {
      while (entry < last && runningTotals[entry] <= slice / slices) entry++;
      guide[place++] = entry;
    }
  }
  return { slices, guide };
});

/** The entropy of the token after each context, in nats. */
function entropiesOf(design: Design): Float64Array {
  const { contexts, choices, chances } = tableOf(design);
  const entropies = new Float64Array(contexts);
  for (const [entry, chance] of chances.entries()) entropies[Math.floor(entry / choices)] -= chance * log(chance);
  return entropies;
}

/**
 * Takes the probability of each context at one position. Returns the same for the next position, and the probability of
 * each token there.
 */
function advance(design: Design, before: Float64Array): [reach: Float64Array, shares: Float64Array] {
  const { contexts, choices, next, chances } = tableOf(design);
  const [reach, shares] = [new Float64Array(contexts), new Float64Array(design.vocab_size)];
  for (let context = 0, entry = 0; context < contexts; context++) {
    const shifted = (context * design.vocab_size) % contexts;
    for (let left = choices; left > 0; left--, entry++) {
      reach[shifted + next[entry]] += before[context] * chances[entry];
      shares[next[entry]] += before[context] * chances[entry];
    }
  }
  return [reach, shares];
}

const drawnPosition = ({ order, seq_length }: Design): number =>
  Math.max(order, Math.min(DRAWN_POSITION, seq_length - 1));

/** The entropy of a token at some position, given the last 0, 1, 2 and more before it. */
function lossByContext(design: Design, position: number): number[] {
  const { vocab_size, order } = design;
  const { contexts } = tableOf(design);
  let reach: Float64Array = new Float64Array(contexts).fill(1 / contexts);
  for (let place = order; place < position; place++) [reach] = advance(design, reach);
  const entropyOfLast = (all: Float64Array, size: number): number => {
    const shares = new Float64Array(size);
    for (let context = 0; context < contexts; context++) shares[context % size] += all[context];
    return shares.reduce((sum, share) => (share > 0 ? sum - share * log(share) : sum), 0);
  };
  const [after] = advance(design, reach);
  const losses: number[] = [];
  for (let size = 1; size < contexts; size *= vocab_size)
    losses.push(entropyOfLast(after, size * vocab_size) - entropyOfLast(reach, size));
  const lowest = sumOf(entropiesOf(design), (entropy, context) => reach[context] * entropy);
  return [...losses, lowest, lowest, lowest];
}

/** Follows the chain over the positions after the first of a row, for its commonest token and its mean entropy. */
function baselines(design: Design): Baselines {
  const { vocab_size, seq_length, order, noise_probability: noise } = design;
  const { contexts, next } = tableOf(design);
  const entropies = entropiesOf(design);

  let reach: Float64Array = new Float64Array(contexts).fill(1 / contexts);
  /** The entropy of the token at the current position. */
  let entropy = log(vocab_size);
  let shares: Float64Array = new Float64Array(vocab_size).fill(1 / vocab_size);
  const counts = new Float64Array(vocab_size);
  let [change, work, loss, tokens, counted] = [1, 0, 0, 0, 0];
  const countShares = (): void => {
    for (const [token, share] of shares.entries()) counts[token] += (tokens - counted) * share;
    counted = tokens;
  };
  for (let position = 1; position < seq_length; position++) {
    if (position >= order && change > SETTLED && work < MAX_LOSS_WORK) {
      work += next.length;
      countShares();
      const before = reach;
      entropy = sumOf(before, (chance, context) => chance * entropies[context]);
      [reach, shares] = advance(design, before);
      change = sumOf(reach, (chance, context) => Math.abs(chance - before[context]));
    }
    const lengthsThatReach = seq_length - Math.max(position, shortestLength(design) - 1);
    loss += lengthsThatReach * entropy;
    tokens += lengthsThatReach;
  }
  countShares();
  const most = counts.reduce((highest, count) => Math.max(highest, count));
  // Noise hides the context, and then there is no closed form.
  const hasLowestLoss = tokens > 0 && noise === 0 && work < MAX_LOSS_WORK;
  return {
    chanceAccuracy: tokens > 0 ? ((1 - noise) * most) / tokens + noise / vocab_size : 1 / vocab_size,
    guess: `always ${counts.indexOf(most)}, the commonest token`,
    lowestLoss: hasLowestLoss ? loss / tokens : undefined,
  };
}

export const markov = declareGenerator({
  name: 'markov',
  label: 'Markov chain',
  summary: 'How close a model gets to a known loss, on a random chain whose next token depends on the last few.',
  settings,
  defaults: { vocab_size: 32, seq_length: 128 },
  variations: ['noise_probability', 'length_variation'],
  small: { vocab_size: 16, order: 2 },
  asks: 'rule',
  presets: [{ name: 'Markov chain', idea: 'Order 2, with a loss that is known exactly.', settings: {} }],
  *problems(design) {
    const { contexts, choices } = sizeOf(design);
    if (contexts * choices <= MAX_ENTRIES) return;
    const cause = `The table would have more than ${formatCount(MAX_ENTRIES)} entries: vocab_size to this power, times the tokens that can follow.`;
    yield { field: 'order', cause, fix: 'Lower it or vocab_size, or raise sparsity.' };
  },
  baselines: oncePer(baselines),
  files(design) {
    const { contexts, choices, next, chances } = tableOf(design);
    const byContext = (values: Int32Array | Float64Array): number[][] =>
      Array.from({ length: contexts }, (_, context) =>
        Array.from(values.subarray(context * choices, (context + 1) * choices)),
      );
    return {
      'markov.json': {
        order: design.order,
        vocab_size: design.vocab_size,
        next_tokens: byContext(next),
        probabilities: byContext(chances),
      },
    };
  },
  picture: (design) => ({
    type: 'curve',
    title: 'Loss by length of context',
    reading:
      'The best that a model can do from only the last few tokens. Its loss tells how many it has learned to use.',
    basis: `Exact at position ${drawnPosition(design)}${design.noise_probability > 0 ? ', without the noise' : ''}`,
    x: 'Earlier tokens seen',
    y: 'Lowest loss, in nats',
    values: lossByContext(design, drawnPosition(design)),
  }),
  create(design) {
    const { vocab_size, order } = design;
    const { contexts, next, runningTotals } = tableOf(design);
    const { slices, guide } = guideOf(design);
    const oldest = (contexts / vocab_size) | 0;
    return ({ tokens, marks, length, random }) => {
      let context = 0;
      for (let place = 0; place < length; place++) {
        if (place < order) tokens[place] = random.below(vocab_size);
        else {
          const draw = random.uniform();
          const slice = context * (slices + 1) + ((draw * slices) | 0);
          tokens[place] = next[firstAbove(runningTotals, draw, guide[slice], guide[slice + 1])];
          context -= tokens[place - order] * oldest;
        }
        context = context * vocab_size + tokens[place];
      }
      marks.fill(MARK.relation, order, length);
    };
  },
});
