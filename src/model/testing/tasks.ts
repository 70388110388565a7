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
