import { streamOf } from '../../engine/random/hash';
import { Random } from '../../engine/random/random';
import { NO_LOSS } from '../../engine/rows/batch';

export const randomOf = (seed) => new Random(streamOf(seed, 'model tests')).start(0);

/** Random tokens and labels, with a share of the positions scored. */
export function randomExamples(random, vocabSize, rows, length, scoredShare = 1) {
  const draw = () => Int32Array.from({ length: rows * length }, () => random.below(vocabSize));
  return {
    rows,
    length,
    tokens: draw(),
    labels: draw().map((label) => (random.chance(scoredShare) ? label : NO_LOSS)),
  };
}

/** Rows of some lengths, each label being the next token. The padding holds random tokens, which must not matter. */
export function raggedExamples(random, vocabSize, lengths, scoredShare = 1) {
  const length = Math.max(...lengths);
  const { rows, tokens, labels } = randomExamples(random, vocabSize, lengths.length, length, scoredShare);
  const next = labels.map((label, at) => {
    const left = lengths[Math.floor(at / length)] - (at % length);
    return left <= 0 || label === NO_LOSS ? NO_LOSS : left > 1 ? tokens[at + 1] : label;
  });
  return { rows, length, tokens, labels: next, lengths: Int32Array.from(lengths) };
}
