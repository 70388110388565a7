/** The shuffled order in which a trial reads its training rows. */
import { streamOf, substream } from '../../engine/random/hash';
import { Permutation } from '../../engine/random/permutation';

/** The indexes of each step's rows: pass after pass over all of them, each in a new order. */
export function batchOrder(seed: number, purpose: string, rows: number, batchSize: number): (step: number) => number[] {
  const stream = streamOf(seed, `batches of ${purpose}`);
  let current: { pass: number; order: Permutation } | undefined;
  return (step) =>
    Array.from({ length: batchSize }, (_, offset) => {
      const drawn = step * batchSize + offset;
      const pass = Math.floor(drawn / rows);
      if (current?.pass !== pass) current = { pass, order: new Permutation(substream(stream, pass), rows) };
      return current.order.at(drawn - pass * rows);
    });
}
