import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { sequencesPreview } from '../analysis/sequences/sequences-preview';
import { openDesign } from '../design/design';
import { problemsOf } from '../testing/bundle';
import { caseCount, slowIt } from '../testing/effort';
import { bundleOf, datasetOf } from '../testing/sequences';
import { SOLVERS, solve } from '../testing/solvers';
import { chiSquaredScore, range, sum, tally } from '../testing/statistics';
import { GENERATORS } from './registry';

const between = (min, max) => fc.integer({ min, max });
const SMALL = { num_train: 12, num_val: 0 };

function forAnySettings(generator, settings, check) {
  const designs = fc
    .record({ seed: fc.nat(), ...settings })
    .map((given) => ({ generator, ...SMALL, ...given }))
    .filter((design) => problemsOf(() => openDesign(design)).length === 0);
  return fc.assert(
    fc.asyncProperty(designs, async (given) => {
      const bundle = await bundleOf(given);
      const design = JSON.parse(bundle.text('design.json'));
      for (const row of bundle.lines('train.jsonl')) {
        expect(row.input_ids.length <= design.seq_length && Math.max(...row.input_ids) < design.vocab_size).toBe(true);
        check(row, design, bundle);
      }
    }),
    { numRuns: caseCount(60) },
  );
}

const answersOf = ({ labels }) => labels.filter((label) => label !== -100);

function expectSolved(row, design, answers) {
  expect(row.labels).toEqual(solve(row, design));
  expect(row.labels.filter((label, place) => label !== -100 && label !== row.input_ids[place])).toEqual([]);
  expect(answersOf(row).length).toBe(answers);
}

describe('over random settings', () => {
  it('associative_recall has distinct keys and values in their halves, each asked for once', () =>
    forAnySettings(
      'associative_recall',
      { num_pairs: between(1, 12), seq_length: between(4, 70), vocab_size: between(4, 60) },
      (row, design) => {
        expectSolved(row, design, design.num_pairs);
        const [keys, values] = [0, 1].map((part) =>
          range(design.num_pairs).map((pair) => row.input_ids[2 * pair + part]),
        );
        expect(new Set([...keys, ...values]).size).toBe(2 * design.num_pairs);
        expect(new Set(answersOf(row))).toEqual(new Set(values));
        expect(Math.max(...keys) < design.vocab_size >> 1 && Math.min(...values) >= design.vocab_size >> 1).toBe(true);
      },
    ));

  it('selective_copy repeats its tokens in order', () =>
    forAnySettings(
      'selective_copy',
      { num_tokens_to_copy: between(1, 20), seq_length: between(3, 60), vocab_size: between(3, 20) },
      (row, design) => expectSolved(row, design, design.num_tokens_to_copy),
    ));

  it('k_hop is one cycle, with the successors that its queries ask for', () =>
    forAnySettings(
      'k_hop',
      {
        num_nodes: between(2, 20),
        min_hops: between(1, 3),
        max_hops: between(1, 9),
        num_queries: between(1, 6),
        vocab_size: between(4, 40),
      },
      (row, design) => {
        expectSolved(row, design, design.num_queries);
        const edges = row.input_ids.slice(0, 2 * design.num_nodes);
        const walk = range(design.num_nodes).map((hops) =>
          SOLVERS.k_hop([...edges, ...range(hops + 1).map(() => 1), edges[0]]),
        );
        expect(new Set(walk).size).toBe(design.num_nodes);
      },
    ));

  it('modular_arithmetic ends in the value of its expression', () =>
    forAnySettings(
      'modular_arithmetic',
      { min_operations: between(1, 9), max_operations: between(1, 20) },
      (row, design) => {
        expectSolved(row, design, 1);
        const operations = row.input_ids.filter((token) => token >= 23 && token < 26).length;
        expect(operations >= design.min_operations && operations <= design.max_operations).toBe(true);
      },
    ));

  it("latent_target has its prompt's letter in one run, wherever noise leaves it", () =>
    forAnySettings(
      'latent_target',
      { num_blanks: between(1, 70), target_length: between(1, 9) },
      ({ input_ids: [letter, marker, ...body], labels }, design) => {
        const fits = (start) =>
          body.every(
            (token, place) =>
              token === 27 || token === (place >= start && place < start + design.target_length ? letter : 26),
          );
        expect([letter < 26, marker, body.length, labels]).toEqual([true, 28, design.num_blanks, undefined]);
        expect(range(design.num_blanks - design.target_length + 1).some(fits)).toBe(true);
      },
    ));

  it("grammar rows parse by the bundle's rules", () => {
    const settings = {
      depth: between(1, 4),
      symbols_per_level: between(1, 4),
      rules_per_symbol: between(1, 4),
      min_rule_length: between(1, 2),
      max_rule_length: between(1, 3),
    };
    return forAnySettings('grammar', settings, ({ input_ids }, _, bundle) => {
      const { root, rules } = JSON.parse(bundle.text('grammar.json'));
      const known = new Map();
      const endsOf = (symbol, start) => {
        if (!rules[symbol]) return input_ids[start] === Number(symbol) ? [start + 1] : [];
        const after = (rule) =>
          rule.reduce((starts, part) => [...new Set(starts.flatMap((from) => endsOf(part, from)))], [start]);
        if (!known.has(`${symbol} ${start}`)) known.set(`${symbol} ${start}`, rules[symbol].flatMap(after));
        return known.get(`${symbol} ${start}`);
      };
      expect(endsOf(root, 0)).toContain(input_ids.length);
    });
  });

  it("markov rows take only the steps of the bundle's table", () =>
    forAnySettings(
      'markov',
      {
        order: between(1, 3),
        vocab_size: between(2, 9),
        sparsity: fc.constantFrom(0, 0.5, 1),
        seq_length: between(1, 30),
      },
      ({ input_ids }, design, bundle) => {
        const { next_tokens } = JSON.parse(bundle.text('markov.json'));
        const contextAt = (place) =>
          input_ids.slice(place - design.order, place).reduce((number, token) => number * design.vocab_size + token, 0);
        expect(
          input_ids.filter((token, place) => place >= design.order && !next_tokens[contextAt(place)].includes(token)),
        ).toEqual([]);
      },
    ));
});

async function figuresOf(settings) {
  const { figures } = await sequencesPreview(
    datasetOf({ vocab_size: undefined, seq_length: undefined, ...settings }),
    'quick',
  );
  return Object.fromEntries(figures.map(({ id, value }) => [id, value]));
}
const rowsOf = async (settings) => (await bundleOf({ num_val: 0, ...settings })).lines('train.jsonl');

describe('the stated baselines', () => {
  slowIt.each([
    { order: 1, sparsity: 0.5 },
    { order: 2, sparsity: 0.7 },
    { order: 2, seq_length: 12, length_variation: 0.6, num_train: 40_000 },
  ])('agree with the measured conditional entropy of markov: %j', async (settings) => {
    const design = { generator: 'markov', vocab_size: 8, seq_length: 128, num_train: 3000, ...settings };
    const steps = (await rowsOf(design)).flatMap(({ input_ids }) =>
      input_ids
        .slice(1)
        .map((token, before) => [String(input_ids.slice(Math.max(0, before + 1 - design.order), before + 1)), token]),
    );
    const [contexts, pairs] = [tally(steps, ([context]) => context), tally(steps, String)];
    const measured =
      -sum(steps.map((step) => Math.log(pairs.get(String(step)) / contexts.get(step[0])))) / steps.length;
    expect(Math.abs((await figuresOf(design)).lowest_loss - measured)).toBeLessThan(0.005);
  });

  it('are those of the distribution for random tokens, and absent where there is no closed form', async () => {
    expect(await figuresOf({ vocab_size: 50 })).toMatchObject({
      lowest_loss: expect.closeTo(Math.log(50), 10),
      chance_accuracy: 0.02,
    });
    const chances = [6, 3, 2].map((weight) => weight / 11);
    expect(await figuresOf({ vocab_size: 3, vocab_distribution: 'zipf' })).toMatchObject({
      lowest_loss: expect.closeTo(-sum(chances.map((chance) => chance * Math.log(chance))), 10),
      chance_accuracy: expect.closeTo(6 / 11, 10),
    });
    expect(await figuresOf({ generator: 'markov', vocab_size: 8, noise_probability: 0.1 })).not.toHaveProperty(
      'lowest_loss',
    );
  });

  slowIt('give the accuracy of always answering 0 for arithmetic, on the page and in the card', async () => {
    const design = { generator: 'modular_arithmetic', num_train: 50_000, num_val: 0 };
    const bundle = await bundleOf(design);
    const { chance_accuracy, lowest_loss } = await figuresOf(design);
    const zeros = bundle.lines('train.jsonl').filter((row) => answersOf(row)[0] === 0).length / 50_000;
    expect([Math.abs(zeros - chance_accuracy) < 0.004, lowest_loss]).toEqual([true, 0]);
    expect(bundle.text('README.md')).toContain(`${Number((100 * chance_accuracy).toPrecision(4))}%`);
  });
});

slowIt('places a recall query by a power law, and a latent target uniformly with noise 1/16', async () => {
  const slots = tally(
    await rowsOf({ num_pairs: 1, num_train: 20_000 }),
    ({ labels }) => (labels.findIndex((label) => label >= 0) - 3) / 2,
  );
  const weights = range(31).map((slot) => (slot + 1) ** -0.99);
  expect(
    chiSquaredScore(
      range(31).map((slot) => slots.get(slot)),
      weights.map((weight) => weight / sum(weights)),
    ),
  ).toBeLessThan(4);

  const starts = tally(await rowsOf({ target_noise: 0, num_train: 5000 }), ({ input_ids }) =>
    input_ids.indexOf(input_ids[0], 1),
  );
  expect([starts.size, chiSquaredScore([...starts.values()]) < 4]).toEqual([57, true]);
  const noisy = (await rowsOf({ generator: 'latent_target', num_train: 3000 })).flatMap(({ input_ids }) =>
    input_ids.slice(2),
  );
  expect(noisy.filter((token) => token === 27).length / noisy.length).toBeCloseTo(1 / 16, 2);
});

it('draws the parse tree of the row that it names', async () => {
  const { sections } = await sequencesPreview(
    datasetOf({ generator: 'grammar', depth: 3, vocab_size: undefined, seq_length: undefined }),
    'quick',
  );
  const tree = sections.flatMap(({ charts }) => charts).find(({ type }) => type === 'tree');
  const { input_ids } = (await rowsOf({ depth: 3, num_train: 9 }))[Number(tree.basis.match(/^Row (\d+)$/)[1])];
  expect(tree.nodes.filter(({ level }) => level === 3).map(({ name }) => Number(name))).toEqual(input_ids);
});

it.each([
  [{ generator: 'associative_recall' }, { seq_length: 200, num_pairs: 20 }, 20],
  [{ generator: 'k_hop', num_queries: 3 }, { num_nodes: 60, min_hops: 12, max_hops: 12 }, 3],
  [{ generator: 'modular_arithmetic' }, { min_operations: 15, max_operations: 15 }, 1],
])('gives %j a harder test split, and leaves training as it is', async (design, test_overrides, answers) => {
  const [plain, harder] = await Promise.all(
    [{}, { test_overrides }].map((more) => bundleOf({ ...design, ...SMALL, num_test: 5, ...more })),
  );
  expect(harder.text('train.jsonl')).toBe(plain.text('train.jsonl'));
  for (const row of harder.lines('test.jsonl')) {
    expect(row.input_ids.length).toBeGreaterThan(plain.manifest.counts.train_max_length);
    expectSolved(row, { ...design, ...test_overrides }, answers);
  }
  expect((await bundleOf(JSON.parse(harder.text('design.json')))).files).toEqual(harder.files);
});

it.each([
  [{ num_pairs: 17 }, 'num_pairs', /at most 16, or raise seq_length to 68/],
  [{ num_pairs: 5, vocab_size: 10 }, 'num_pairs', /at most 4, or raise vocab_size to 12/],
  [{ num_pairs: 4, noise_probability: 0.1 }, 'noise_probability', /destroy answers.*Use 0/],
  [{ num_pairs: 4, length_variation: 0.1 }, 'length_variation', /Use 0/],
  [{ num_pairs: 4, stages: [{ min_complexity: 0, max_length: 9 }] }, 'stages', /cut answers off/],
  [{ num_tokens_to_copy: 128 }, 'num_tokens_to_copy', /at most 127/],
  [{ max_hops: 32 }, 'max_hops', /at most 31/],
  [{ num_nodes: 32, seq_length: 50 }, 'seq_length', /need a `seq_length` of 164/],
  [{ target_length: 65 }, 'target_length', /at most 64/],
  [{ depth: 16, min_rule_length: 3 }, 'generator', /within 1,000,000/],
  [{ rules_per_symbol: 37 }, 'rules_per_symbol', /at most 36/],
  [{ order: 9 }, 'order', /1,000,000 entries/],
  [
    { num_pairs: 4, num_test: 1, test_overrides: { num_pairs: 99 } },
    'test_overrides',
    /test split, num_pairs.*at most 16/,
  ],
  [{ order: 1, num_test: 1, test_overrides: { order: 2 } }, 'test_overrides', /cannot differ in "order"/],
])('refuses %j with the fix', (settings, field, message) => {
  const [problem] = problemsOf(() => openDesign(settings));
  expect([problem.field, `${problem.cause} ${problem.fix}`]).toEqual([field, expect.stringMatching(message)]);
});

it('has a preset for every task', () => {
  expect(GENERATORS.filter(({ variations, presets }) => variations && !presets?.length)).toEqual([]);
});

it('hides answers of recall even where nearly every ID is a key or a value', async () => {
  const sizes = { num_pairs: 5000, vocab_size: 10_002, seq_length: 20_000, num_train: 1, num_val: 0 };
  const bundle = await bundleOf({ generator: 'associative_recall', answers_in_input: false, ...sizes });
  const [{ input_ids, labels }] = bundle.lines('train.jsonl');
  const given = new Set(input_ids.slice(0, 10_000));
  expect(input_ids.filter((token, place) => labels[place] >= 0 && !given.has(token))).toHaveLength(5000);
});
