/**
 * The k-hop task: a row lists the edges of a cycle in shuffled order, and asks for the k-th successor of some nodes.
 */
import { DistinctDraws } from '../../random/distinct';
import { Uniform } from '../../random/distribution';
import { countOf, formatCount } from '../../settings/numbers';
import { wholeNumber } from '../../settings/setting-types';
import { declareGenerator, type Guesser, putAnswer } from '../generator';
import { MARK } from '../marks';
import type { Span } from '../pictures';

/** The token that pads rows, and stands in for a hidden answer. */
const BLANK = 0;
const HOP = 1;
const FIRST_NODE = 2;
const group = 'Generator';
const hops = { group, min: 1, max: 1000, slider: { min: 1, max: 32, step: 1 } };

/** Answers a query for one hop. For more hops, it guesses the first node that shares no edge with the start. */
function singleHops(tokens: Int32Array, nodes: number): Guesser {
  const successors = new Map<number, number>();
  for (let edge = 0; edge < 2 * nodes; edge += 2) successors.set(tokens[edge], tokens[edge + 1]);
  return (place) => {
    const start = tokens[place - 1];
    const next = successors.get(start);
    if (tokens[place - 3] !== HOP) return next;
    for (const [node, successor] of successors) if (node !== start && node !== next && successor !== start) return node;
    return undefined;
  };
}

export const kHop = declareGenerator({
  name: 'k_hop',
  label: 'Hops',
  summary:
    'How many steps a model can reason through without writing them down. Depo, from Physics of Language Models 4.1.',
  settings: {
    num_nodes: wholeNumber({
      group,
      label: 'Nodes',
      help: 'How many nodes a row has. They form one cycle, whose edges are listed in a random order.',
      default: 32,
      min: 2,
      max: 100_000,
      slider: { min: 4, max: 400 },
    }),
    min_hops: wholeNumber({
      ...hops,
      label: 'Fewest hops',
      help: 'The fewest steps along the cycle that a query asks for.',
      default: 1,
    }),
    max_hops: wholeNumber({
      ...hops,
      label: 'Most hops',
      help: 'The most steps along the cycle that a query asks for.',
      default: 8,
    }),
    num_queries: wholeNumber({
      group,
      label: 'Queries',
      help: 'How many queries a row has. Each starts from a different node.',
      default: 10,
      min: 1,
      max: 100_000,
      slider: { min: 1, max: 32, step: 1 },
    }),
  },
  defaults: { vocab_size: 1024 },
  derives: { seq_length: ({ num_nodes, num_queries, max_hops }) => 2 * num_nodes + num_queries * (max_hops + 2) },
  scored: true,
  candidates: ({ num_nodes }, tokens) => tokens.subarray(0, 2 * num_nodes).filter((_, place) => place % 2 === 1),
  shortcuts: [
    {
      name: 'taking only single hops',
      guess: ({ num_nodes }, tokens) => singleHops(tokens, num_nodes),
      solves: ({ max_hops }) => max_hops === 1,
    },
  ],
  variety: ['num_nodes', 'num_queries'],
  small: { num_nodes: 5, min_hops: 1, max_hops: 2, num_queries: 2, vocab_size: 16 },
  harder: ['num_nodes', 'min_hops', 'max_hops', 'num_queries'],
  asks: 'steps',
  presets: [
    {
      name: 'Small hops',
      idea: 'One hop among 8 nodes is soon learned. The second takes far longer.',
      settings: {
        num_nodes: 8,
        max_hops: 2,
        num_queries: 8,
        vocab_size: 16,
        num_train: 50_000,
        test_splits: [1, 2].map((count) => ({
          name: `hops${count}`,
          rows: 200,
          overrides: { min_hops: count, max_hops: count },
        })),
        trial: { runs: 3, steps: 2000, batch_size: 16, convolution: true },
      },
    },
    {
      name: 'Hops, up to 8',
      twin: 'Small hops',
      idea: 'The sizes of Depo1: a cycle of 225 nodes.',
      settings: { num_nodes: 225 },
    },
    {
      name: 'Hops, up to 16',
      twin: 'Small hops',
      idea: 'The sizes of Depo2: a cycle of 75 nodes.',
      settings: { num_nodes: 75, max_hops: 16 },
    },
  ],
  *problems({ num_nodes, num_queries, min_hops, max_hops, vocab_size }) {
    const atMost = (most: number, key: string): string => `Use at most ${formatCount(most)}, or raise ${key}.`;
    if (num_nodes > vocab_size - FIRST_NODE)
      yield {
        field: 'num_nodes',
        cause: 'Each node needs a token of its own.',
        fix: atMost(vocab_size - FIRST_NODE, 'vocab_size'),
      };
    if (max_hops >= num_nodes)
      yield {
        field: 'max_hops',
        cause: 'That many hops go all round the cycle.',
        fix: atMost(num_nodes - 1, 'num_nodes'),
      };
    if (min_hops > max_hops)
      yield { field: 'min_hops', cause: 'It is above max_hops.', fix: atMost(max_hops, 'max_hops') };
    if (num_queries > num_nodes)
      yield {
        field: 'num_queries',
        cause: 'Each query starts from another node.',
        fix: atMost(num_nodes, 'num_nodes'),
      };
  },
  shortens: ({ min_hops, max_hops }) => min_hops < max_hops,
  baselines: ({ num_nodes }) => ({
    chanceAccuracy: 1 / (num_nodes - 1),
    guess: "any of the row's other nodes",
    lowestLoss: 0,
  }),
  wordOf: (_, token) => (token === HOP ? '→' : undefined),
  explain({ num_nodes }, { tokens }, place) {
    let query = place - 1;
    while (tokens[query - 1] === HOP) query--;
    const spans: Span[] = [[query, place]];
    const path = [tokens[place - 1]];
    for (let hop = query; hop < place - 1; hop++) {
      let edge = 0;
      while (edge < 2 * num_nodes && tokens[edge] !== path.at(-1)) edge += 2;
      spans.push([edge, edge + 2]);
      path.push(tokens[edge + 1]);
    }
    return { spans, text: `${countOf(path.length - 1, 'hop')} along the listed pairs: ${path.join(' → ')}.` };
  },
  create({ num_nodes: nodes, num_queries, min_hops, max_hops, vocab_size }) {
    const names = new DistinctDraws(new Uniform(vocab_size - FIRST_NODE), nodes);
    const starts = new DistinctDraws(new Uniform(nodes), num_queries);
    return (row) => {
      const { tokens, marks, random } = row;
      const cycle = names.draw(random);
      for (let edge = 0; edge < nodes; edge++) {
        // Fisher-Yates, inside out: each new edge takes a random place, and the one there moves to the end.
        const place = 2 * random.below(edge + 1);
        tokens[2 * edge] = tokens[place];
        tokens[2 * edge + 1] = tokens[place + 1];
        tokens[place] = FIRST_NODE + cycle[edge];
        tokens[place + 1] = FIRST_NODE + cycle[(edge + 1) % nodes];
      }
      marks.fill(MARK.given, 0, 2 * nodes);

      // The number of hops is written as that many tokens, so that a test with more needs no token that training lacks.
      let end = 2 * nodes;
      for (const start of starts.draw(random)) {
        const count = random.between(min_hops, max_hops);
        tokens.fill(HOP, end, end + count);
        marks.fill(MARK.query, end, end + count + 1);
        end += count + 2;
        tokens[end - 2] = FIRST_NODE + cycle[start];
        putAnswer(row, end - 1, FIRST_NODE + cycle[(start + count) % nodes], BLANK);
      }
      row.length = end;
    };
  },
});
