/** What the Free Transformer's programs take beside a batch. */
import type { Stream } from '../../engine/random/hash';
import { Random } from '../../engine/random/random';
import { type Examples, lengthOf } from '../batch';

const COMPARED_TOKENS = 10;

/** 1 within a row, and 0 in its padding. */
export function presentIn(examples: Examples): Float32Array {
  const { rows, length } = examples;
  const present = new Float32Array(rows * length);
  for (let row = 0; row < rows; row++) present.fill(1, row * length, row * length + lengthOf(examples, row));
  return present;
}

/**
 * [bits, positions], uniform from 0 to 1. A position's numbers follow from its place and its row's key alone, so padding
 * changes none, and under the prior two rows with one key have one latent.
 */
export function noiseOf(
  { rows, length }: Examples,
  bits: number,
  stream: Stream,
  keyOf = (row: number) => row,
): Float32Array {
  const noise = new Float32Array(bits * rows * length);
  const random = new Random(stream);
  for (let row = 0; row < rows; row++) {
    random.start(keyOf(row));
    for (let place = 0; place < length; place++) {
      for (let bit = 0; bit < bits; bit++) noise[(bit * rows + row) * length + place] = random.uniform();
    }
  }
  return noise;
}

/** For each pair of rows, the share of their first tokens that are equal, among those that both have. */
export function similarityOf(examples: Examples): Float32Array {
  const { rows, length, tokens } = examples;
  return new Float32Array(rows * rows).map((_, pair) => {
    const [one, other] = [Math.floor(pair / rows), pair % rows];
    const compared = Math.min(COMPARED_TOKENS, lengthOf(examples, one), lengthOf(examples, other));
    let equal = 0;
    for (let place = 0; place < compared; place++)
      if (tokens[one * length + place] === tokens[other * length + place]) equal++;
    return equal / Math.max(1, compared);
  });
}
