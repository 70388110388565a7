/** The two coherence measures of the Free Transformer sequence guide, on the tokens from `start` up to `end`. */

/** The share of neighbouring tokens that are equal. */
export function localCoherence(tokens: Int32Array, start: number, end: number): number {
  let equal = 0;
  for (let place = start + 1; place < end; place++) equal += tokens[place] === tokens[place - 1] ? 1 : 0;
  return end - start > 1 ? equal / (end - start - 1) : 0;
}

/**
 * The share of the commonest token. `counts` is scratch space with a zero for each token ID, and is all zeros again
 * afterwards.
 */
export function globalCoherence(tokens: Int32Array, start: number, end: number, counts: Int32Array): number {
  let most = 0;
  for (let place = start; place < end; place++) most = Math.max(most, ++counts[tokens[place]]);
  for (let place = start; place < end; place++) counts[tokens[place]] = 0;
  return end > start ? most / (end - start) : 0;
}
