/** A generator of random tokens with repetitions, alternations, progressions and reversals planted among them. */
import type { Distribution } from '../../random/distribution';
import { choices, share, wholeNumber } from '../../settings/setting-types';
import { declareGenerator, distributionOf, type Row } from '../generator';
import { SEQUENCE_LIMITS } from '../limits';
import { MARK } from '../marks';

/** Shorter runs arise by chance too often to be called patterns. */
export const SHORTEST_PATTERN = 6;
export const LONGEST_PERIOD = 8;

type Planter = (row: Row, start: number, end: number, distribution: Distribution) => void;

/** Continues the first `period` tokens of a stretch to its end. */
export function repeatStart(tokens: Int32Array, start: number, end: number, period: number): void {
  for (let place = start + period; place < end; place++) tokens[place] = tokens[place - period];
}

const PLANTERS = {
  repetition({ tokens, random }, start, end, distribution) {
    const longest = Math.max(1, Math.min(LONGEST_PERIOD, (end - start) >> 1));
    const period = random.between(Math.min(3, longest), longest);
    random.fill(tokens, start, start + period, distribution);
    repeatStart(tokens, start, end, period);
  },
  alternation({ tokens, random }, start, end, distribution) {
    tokens[start] = random.draw(distribution);
    if (end - start > 1) tokens[start + 1] = distribution.drawExcept(random.uniform(), tokens[start]);
    repeatStart(tokens, start, end, 2);
  },
  progression({ tokens, random }, start, end, distribution) {
    // The run starts low enough to stay in the vocabulary, and wraps only if it is longer than that.
    const first = random.draw(distribution) % Math.max(1, distribution.size - (end - start) + 1);
    for (let place = start; place < end; place++) tokens[place] = (first + place - start) % distribution.size;
  },
  reversal({ tokens, random }, start, end, distribution) {
    const middle = (start + end + 1) >> 1;
    random.fill(tokens, start, middle, distribution);
    for (let place = middle; place < end; place++) tokens[place] = tokens[start + end - 1 - place];
  },
} satisfies Record<string, Planter>;

export const pattern = declareGenerator({
  name: 'pattern',
  summary: 'Random tokens with short patterns planted among them.',
  settings: {
    pattern_types: choices({
      group: 'Generator',
      label: 'Pattern types',
      help: 'Each pattern is one of these, with equal chances.',
      options: ['repetition', 'alternation', 'progression', 'reversal'],
      aliases: { rep: 'repetition', alt: 'alternation', prog: 'progression', rev: 'reversal' },
      default: ['repetition', 'alternation', 'progression', 'reversal'],
    }),
    pattern_probability: share({
      group: 'Generator',
      label: 'Pattern probability',
      help: 'The chance that a segment is a pattern.',
      default: 0.3,
    }),
    pattern_length: wholeNumber({
      group: 'Generator',
      label: 'Pattern length',
      help: 'The mean length of a segment, in tokens.',
      default: 10,
      min: 2,
      max: SEQUENCE_LIMITS.length,
      slider: { min: SHORTEST_PATTERN, max: 64, step: 1 },
    }),
  },
  *warnings({ pattern_length }) {
    if (pattern_length >= SHORTEST_PATTERN) return;
    const cause = 'Patterns this short look like chance, so the pattern ratio misses them.';
    yield { field: 'pattern_length', cause, fix: `Use ${SHORTEST_PATTERN} or more to have them counted.` };
  },
  create(design) {
    const { pattern_length: mean, pattern_probability, pattern_types } = design;
    const distribution = distributionOf(design);
    const reach = Math.max(0, Math.min(mean >> 1, mean - SHORTEST_PATTERN));
    const shortest = Math.min(mean, SHORTEST_PATTERN);
    const kinds = pattern_types.map((type) => ({ plant: PLANTERS[type], mark: MARK[type] }));
    return (row) => {
      const { tokens, marks, length, random } = row;
      for (let start = 0, end = 0; start < length; start = end) {
        end = start + random.between(mean - reach, mean + reach);
        // What would be left over is too short for a pattern, so it joins this segment.
        if (length - end < shortest) end = length;
        if (random.chance(pattern_probability)) {
          const { plant, mark } = kinds[random.below(kinds.length)];
          plant(row, start, end, distribution);
          for (let place = start; place < end; place++) marks[place] = mark;
        } else {
          random.fill(tokens, start, end, distribution);
        }
      }
    };
  },
});
