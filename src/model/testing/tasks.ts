import { streamOf } from '../../engine/random/hash';
import { Random } from '../../engine/random/random';
import { NO_LABEL } from '../batch';

export const randomOf = (seed) => new Random(streamOf(seed, 'model tests')).start(0);

/** Random tokens and labels, with a share of the positions scored. */
export function randomExamples(random, vocabSize, rows, length, scoredShare = 1) {
  const draw = () => Int32Array.from({ length: rows * length }, () => random.below(vocabSize));
  return {
    rows,
    length,
    tokens: draw(),
    labels: draw().map((label) => (random.chance(scoredShare) ? label : NO_LABEL)),
  };
}

function drawDistinct(random, count, bound) {
  const drawn = new Set();
  while (drawn.size < count) drawn.add(random.below(bound));
  return [...drawn];
}

/** Zoology's recall of 4 pairs in 16 tokens of 64. An answer is only in the label of its query. */
export function recallExamples(random, rows) {
  const tokens = new Int32Array(rows * 16);
  const labels = new Int32Array(rows * 16).fill(NO_LABEL);
  for (let start = 0; start < tokens.length; start += 16) {
    const [keys, values, slots] = [31, 32, 4].map((bound) => drawDistinct(random, 4, bound));
    for (let place = 8; place < 16; place++) {
      do tokens[start + place] = random.below(64);
      while (keys.includes(tokens[start + place] - 1));
    }
    for (const [pair, key] of keys.entries()) {
      const query = start + 8 + 2 * slots[pair];
      tokens[start + 2 * pair] = tokens[query] = 1 + key;
      tokens[start + 2 * pair + 1] = labels[query] = 32 + values[pair];
    }
  }
  return { rows, length: 16, tokens, labels };
}
