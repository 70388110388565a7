/** A solver for each scored task, which reads only `input_ids`. */
import { composition } from '../sequences/generators/composition';
import { oncePer } from '../settings/once-per';
import { range } from './statistics';

const permutations = new Map();

/** As strings of digits, sorted. The sign is that of the product of all differences. */
function permutationsOf(n, onlyEven) {
  const sign = (digits) =>
    range(n)
      .flatMap((j) => range(j).map((i) => Math.sign(digits[j] - digits[i])))
      .reduce((a, b) => a * b);
  const all = () =>
    range(n ** n)
      .map((number) => number.toString(n).padStart(n, '0'))
      .filter((digits) => new Set(digits).size === n && (!onlyEven || sign(digits) > 0));
  const key = `${n} ${onlyEven}`;
  if (!permutations.has(key)) permutations.set(key, all());
  return permutations.get(key);
}

const edgesOf = oncePer((design) => {
  const { id, ood } = composition.files(design)['edges.json'];
  return new Map([...id, ...ood].map(([head, relation, tail]) => [`${head} ${relation}`, tail]));
});

/** Each gives the label of a position from the tokens before it, or -100. The whole row only says where labels are. */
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
  modular_addition: (seen, { modulus }) => (seen.length === 3 ? (seen[0] + seen[1]) % modulus : -100),
  state_tracking(seen, { group, group_degree: n }) {
    if (seen.length === 0) return -100;
    if (group === 'cyclic') return seen.reduce((sum, element) => sum + element) % n;
    const elements = permutationsOf(n, group === 'alternating');
    const destinations = range(n).map((start) => seen.reduce((place, element) => elements[element][place], start));
    return elements.indexOf(destinations.join(''));
  },
  flip_flop: (seen) => (seen.at(-1) === 3 ? seen[seen.lastIndexOf(2) + 1] : -100),
  dyck(seen, { bracket_kinds: kinds }, row) {
    if (row[seen.length] < kinds) return -100;
    let unmatched = 1;
    return (
      kinds +
      seen.findLast((token) => {
        unmatched += token < kinds ? -1 : 1;
        return unmatched === 0;
      })
    );
  },
  composition(seen, design, row) {
    if (seen.length !== row.length - 1) return -100;
    return seen.reduce((entity, relation) => edgesOf(design).get(`${entity} ${relation}`));
  },
  bursty_classes(seen, { num_examples, num_labels }) {
    if (seen.length !== 2 * num_examples + 1) return -100;
    const example = range(num_examples).find((number) => seen[2 * number] === seen.at(-1));
    return example === undefined ? seen.at(-1) % num_labels : seen[2 * example + 1];
  },
  /** This is for fixed triggers. A token that is drawn at random can only be read off the row. */
  induction(seen, { num_triggers, scored_tokens }, row, split) {
    const followsTrigger = seen.at(-1) < num_triggers;
    if (split === 'test_global_bigrams') return seen.length === 0 || followsTrigger ? -100 : row[seen.length];
    const earlier = seen.slice(0, -1).lastIndexOf(seen.at(-1));
    if (followsTrigger && earlier >= 0) return seen[earlier + 1];
    return split === 'test_in_context_bigrams' || scored_tokens === 'in_context' ? -100 : row[seen.length];
  },
};

export const solve = ({ input_ids }, design, split) =>
  input_ids.map((_, place) => SOLVERS[design.generator](input_ids.slice(0, place), design, input_ids, split));
