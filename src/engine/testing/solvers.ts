/** A solver for each scored task, which reads only `input_ids`. */
import { range } from './statistics';

/** Each gives the label of a position from the tokens before it, or -100. */
export const SOLVERS = {
  associative_recall(seen, { num_pairs }) {
    const pair = range(num_pairs).find((place) => seen[2 * place] === seen.at(-1));
    return seen.length > 2 * num_pairs && pair !== undefined ? seen[2 * pair + 1] : -100;
  },
  selective_copy(seen, { vocab_size }) {
    const marker = seen.indexOf(vocab_size - 1);
    return marker < 0 ? -100 : seen.filter((token) => token < vocab_size - 2)[seen.length - marker - 1];
  },
  k_hop(seen) {
    if (seen.at(-2) !== 1 || seen.at(-1) === 1) return -100;
    const successors = new Map(range(seen.indexOf(1) / 2).map((edge) => [seen[2 * edge], seen[2 * edge + 1]]));
    let node = seen.at(-1);
    for (let place = seen.length - 2; seen[place] === 1; place--) node = successors.get(node);
    return node;
  },
  modular_arithmetic(seen) {
    if (seen.indexOf(26) !== seen.length - 1 || seen.length === 0) return -100;
    const stack = [];
    for (const token of seen.slice(0, -1).reverse()) {
      const [a, b] = token < 23 ? [] : [stack.pop(), stack.pop()];
      stack.push(token < 23 ? BigInt(token) : [a + b, a - b, a * b][token - 23]);
    }
    return Number(((stack[0] % 23n) + 23n) % 23n);
  },
};

export const solve = ({ input_ids }, design) =>
  input_ids.map((_, place) => SOLVERS[design.generator](input_ids.slice(0, place), design));
