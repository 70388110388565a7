/** Two-hop composition: rows state edges of one random graph, or ask where a path of two edges leads. */
import type * as z from 'zod/mini';
import { DistinctDraws } from '../../random/distinct';
import { Uniform } from '../../random/distribution';
import { streamOf } from '../../random/hash';
import { Permutation } from '../../random/permutation';
import { Random } from '../../random/random';
import { firstAbove, runningTotalsOf } from '../../random/running-totals';
import { shareOf } from '../../random/share';
import { formatCount } from '../../settings/numbers';
import { oncePerValues } from '../../settings/once-per';
import { decimal, share, wholeNumber } from '../../settings/setting-types';
import { type DesignWith, declareGenerator, putAnswer } from '../generator';
import { SEQUENCE_LIMITS } from '../limits';
import { MARK } from '../marks';
import type { Span } from '../pictures';

const MAX_EDGES = 500_000;
const group = 'Generator';
const count = (label: string, help: string, fallback: number, min: number, sliderMax: number): z.ZodMiniType<number> =>
  wholeNumber({ group, label, help, default: fallback, min, max: MAX_EDGES, slider: { min, max: sliderMax } });

const settings = {
  num_entities: count('Entities', 'How many nodes the graph has. All rows share that graph.', 2000, 2, 10_000),
  num_relations: count('Relations', 'How many different relations its edges can have.', 200, 1, 400),
  edges_per_entity: count(
    'Edges for each entity',
    'Each edge of an entity has a different relation, and leads to a random entity.',
    20,
    1,
    40,
  ),
  ood_frac: share({
    group,
    label: 'Out of distribution',
    help: 'The share of edges that no two-hop training row uses.',
    default: 0.05,
  }),
  two_hop_ratio: decimal({
    group,
    label: 'Two-hop rows',
    help: 'How many two-hop training rows there are for each edge in distribution.',
    default: 7.2,
    min: 0,
    max: 1000,
    slider: { min: 0, max: 18, step: 0.1 },
  }),
  test_pairs: count('Rows in a test', 'The most rows that each of the three held-out splits has.', 3000, 1, 10_000),
};

type Design = DesignWith<typeof settings>;
const GRAPH_KEYS = ['seed', 'num_entities', 'num_relations', 'edges_per_entity', 'ood_frac'] as const;
type GraphDesign = Pick<Design, (typeof GRAPH_KEYS)[number]>;

/** Edge e starts at entity e / edges_per_entity, rounded down. */
interface Graph {
  readonly relations: Int32Array;
  readonly tails: Int32Array;
  readonly isOod: Uint8Array;
}

function graphOf({ seed, num_entities, num_relations, edges_per_entity: degree, ood_frac }: GraphDesign): Graph {
  const edges = num_entities * degree;
  const graph = { relations: new Int32Array(edges), tails: new Int32Array(edges), isOod: new Uint8Array(edges) };
  const random = new Random(streamOf(seed, 'edges'));
  const relations = new DistinctDraws(new Uniform(num_relations), degree);
  const entities = new Uniform(num_entities);
  for (let entity = 0; entity < num_entities; entity++) {
    graph.relations.set(relations.draw(random.start(entity)), entity * degree);
    random.fill(graph.tails, entity * degree, (entity + 1) * degree, entities);
  }
  const order = new Permutation(streamOf(seed, 'edges out of distribution'), edges);
  for (let rank = shareOf(ood_frac, edges) - 1; rank >= 0; rank--) graph.isOod[order.at(rank)] = 1;
  return graph;
}

/** The paths of two edges that are both in distribution or both out of it, in a seeded order. */
interface Paths {
  readonly edges: number;
  readonly size: number;
  at(n: number): [first: number, second: number];
}

function pathsOf(
  { seed, num_entities, edges_per_entity: degree }: GraphDesign,
  { tails, isOod }: Graph,
  ood: number,
): Paths {
  const all = new Int32Array(tails.length);
  const degrees = new Int32Array(num_entities);
  let found = 0;
  for (let edge = 0; edge < tails.length; edge++) {
    if (isOod[edge] !== ood) continue;
    all[found++] = edge;
    degrees[Math.floor(edge / degree)]++;
  }
  const edges = all.subarray(0, found);
  const ends = runningTotalsOf(degrees);
  const totals = runningTotalsOf(edges.map((edge) => degrees[tails[edge]]));
  const order = new Permutation(streamOf(seed, `order of paths ${ood}`), totals.at(-1) ?? 0);
  return {
    edges: edges.length,
    size: order.size,
    at(n) {
      const path = order.at(n);
      const place = firstAbove(totals, path);
      return [edges[place], edges[ends[tails[edges[place]]] - (totals[place] - path)]];
    },
  };
}

const graphAndPathsOf = oncePerValues(GRAPH_KEYS, (design: GraphDesign) => {
  const graph = graphOf(design);
  const [inside, outside] = [0, 1].map((ood) => pathsOf(design, graph, ood));
  return { graph, inside, outside };
});

/** How many paths are training rows. */
const trainedPaths = (design: Design): number =>
  Math.round(design.two_hop_ratio * graphAndPathsOf(design).inside.edges);

export const composition = declareGenerator({
  name: 'composition',
  summary: 'Whether a model chains two facts that it has memorised. From Grokked Transformers.',
  settings,
  // Entities come first, then relations, then the stand-in for a hidden answer.
  derives: { vocab_size: ({ num_entities, num_relations }) => num_entities + num_relations + 1, seq_length: () => 4 },
  lists(design) {
    const { graph, inside, outside } = graphAndPathsOf(design);
    const trained = trainedPaths(design);
    const heldOut = Math.min(design.test_pairs, Math.floor((inside.size - trained) / 2));
    return {
      train: graph.tails.length + trained,
      val: heldOut,
      test_id: heldOut,
      test_ood: Math.min(design.test_pairs, outside.size),
    };
  },
  scored: true,
  candidates: (_, tokens) => tokens.subarray(0, 1),
  small: { num_entities: 30, num_relations: 10, edges_per_entity: 10, two_hop_ratio: 5 },
  asks: 'steps',
  presets: [
    {
      name: 'Composition',
      twin: 'Small composition',
      idea: 'The sizes of Grokked Transformers: 2,000 entities.',
      settings: { two_hop_ratio: 3.6 },
    },
    {
      name: 'Small composition',
      idea: 'A trial chains facts that it has seen chained, and fails on the others.',
      settings: {
        num_entities: 20,
        num_relations: 16,
        edges_per_entity: 16,
        ood_frac: 0.15,
        two_hop_ratio: 11,
        trial: { runs: 3, steps: 1500, batch_size: 128, weight_decay: 0.3 },
      },
    },
  ],
  *problems(design) {
    const { num_entities, num_relations, edges_per_entity } = design;
    const most = Math.min(num_relations, Math.floor(MAX_EDGES / num_entities));
    if (edges_per_entity > most) {
      const cause = `Each edge of an entity needs a relation of its own, and a graph has at most ${formatCount(MAX_EDGES)} edges.`;
      yield { field: 'edges_per_entity', cause, fix: `Use at most ${formatCount(most)}.` };
      return;
    }
    const { inside } = graphAndPathsOf(design);
    const trained = trainedPaths(design);
    const room = Math.min(inside.size - 2, SEQUENCE_LIMITS.rows - MAX_EDGES);
    if (room < 0) {
      yield {
        field: 'ood_frac',
        cause: 'Too few paths are left in distribution to test on.',
        fix: 'Lower it, or add edges.',
      };
    } else if (trained > room) {
      const cause = `The graph has only ${formatCount(inside.size)} paths of two edges in distribution, and tests need some.`;
      const highest = Math.floor((100 * room) / inside.edges) / 100;
      yield { field: 'two_hop_ratio', cause, fix: `Use at most ${highest}, or add edges.` };
    }
  },
  *warnings(design) {
    if (design.ood_frac === 0 || graphAndPathsOf(design).outside.size > 0) return;
    const cause = 'No two edges out of distribution follow each other, so there is no test out of distribution.';
    yield { field: 'ood_frac', cause, fix: 'Raise it.' };
  },
  shortens: () => true,
  baselines: ({ num_entities }) => ({ chanceAccuracy: 1 / num_entities, guess: 'any entity', lowestLoss: 0 }),
  wordOf: ({ num_entities, num_relations }, token) =>
    token < num_entities ? `e${token}` : token < num_entities + num_relations ? `r${token - num_entities}` : '_',
  files(design) {
    const { relations, tails, isOod } = graphAndPathsOf(design).graph;
    const edges = Array.from(tails, (tail, edge) => [
      Math.floor(edge / design.edges_per_entity),
      design.num_entities + relations[edge],
      tail,
    ]);
    const [id, ood] = [0, 1].map((wanted) => edges.filter((_, edge) => isOod[edge] === wanted));
    return { 'edges.json': { id, ood } };
  },
  explain(design, { tokens }, place) {
    const { num_entities, edges_per_entity } = design;
    const { relations, tails } = graphAndPathsOf(design).graph;
    let entity = tokens[0];
    const steps = Array.from(tokens.subarray(1, place), (token) => {
      const [head, relation] = [entity, token - num_entities];
      entity = tails[relations.indexOf(relation, head * edges_per_entity)];
      return `r${relation} takes e${head} to e${entity}`;
    });
    const spans = Array.from({ length: place }, (_, start): Span => [start, start + 1]);
    return { spans, text: `In the graph, which no row shows whole, ${steps.join(', and ')}.` };
  },
  create(design) {
    const { seed, num_entities, num_relations, edges_per_entity } = design;
    const { graph, inside, outside } = graphAndPathsOf(design);
    const trained = trainedPaths(design);
    const edges = graph.tails.length;
    const order = new Permutation(streamOf(seed, 'order of training rows'), edges + trained);
    function pathOf(split: string, index: number): number[] {
      if (split === 'test_ood') return outside.at(index);
      // Held-out paths come from the far end, so that they stay the same whatever the ratio.
      if (split !== 'train') return inside.at(inside.size - 1 - 2 * index - Number(split === 'val'));
      const drawn = order.at(index);
      return drawn < edges ? [drawn] : inside.at(drawn - edges);
    }
    return (row) => {
      const path = pathOf(row.split, row.index);
      row.length = path.length + 2;
      row.tokens.set([
        Math.floor(path[0] / edges_per_entity),
        ...path.map((edge) => num_entities + graph.relations[edge]),
      ]);
      row.marks.set([MARK.given, ...path.map(() => MARK.query)]);
      putAnswer(row, row.length - 1, graph.tails[path[path.length - 1]], num_entities + num_relations);
    };
  },
});
