import fc from 'fast-check';
import { expect, it } from 'vitest';
import { baselinesOf } from '../../analysis/baselines/split-baselines';
import { kindOfFile } from '../../datasets/file-kind';
import { openDesign } from '../../design/design';
import { openDesignFile } from '../../design/design-file';
import { sourceOfBytes } from '../../reading/source';
import { problemsOf } from '../../testing/bundle';
import { bundleOf, collect } from '../../testing/sequences';
import { tally } from '../../testing/statistics';
import { sequencesDatasetOf } from '../dataset';
import { rulesAsText } from './notations';
import { drawRules, shapeProblems } from './random-grammar';

const FEW = { num_train: 400, num_val: 0 };

async function opened(file) {
  const bytes = new TextEncoder().encode(typeof file === 'string' ? file : JSON.stringify(file));
  expect(await kindOfFile({ format: 'text', source: sourceOfBytes('grammar.json', bytes) })).toBe('design');
  const { design, warnings } = openDesignFile(bytes);
  expect(warnings).toEqual([]);
  return { ...design, ...FEW };
}

const languageOf = async (design) =>
  [...new Set((await bundleOf(design)).lines('train.jsonl').map(({ input_ids }) => input_ids.join('')))].sort();

it.each([{ depth: 3 }, { depth: 1, symbols_per_level: 40, end_token: true }])(
  'our grammar.json opens as a design with the same rows: %j',
  async (shape) => {
    const drawn = await bundleOf({ ...shape, ...FEW });
    const given = await bundleOf(await opened(drawn.text('grammar.json')));
    for (const path of ['train.jsonl', 'grammar.json']) expect(given.text(path)).toBe(drawn.text(path));
  },
);

it("opens a grammar in Lano's layout", async () => {
  const node = (id, name, children = null) => ({ id, name, children });
  const all = [
    [node(9, 'R', [[1, 0], [0]])],
    [node(7, 'P', [[0, 0]]), node(8, 'Q', [[1], [1, 0]])],
    [node(1, 'X'), node(2, 'Y')],
  ];
  const file = { depth: 2, vocab_size: 2, eos_token: 3, sizes: [1, 2, 2], idx: [[9], [7, 8], [1, 2]], all };
  expect(await languageOf(await opened(file))).toEqual(['113', '21113', '2113']);
  all[1][0].children = [[2]];
  expect(problemsOf(() => openDesign(file))[0].cause).toBe('A rule of P has 2, which is no symbol of the next level.');
});

it('takes rules of any depth, with tokens beside symbols and empty rules, as lists or as text', async () => {
  const rules = { S: [['E', '0', 'A'], ['5']], A: [['E', '7']], E: [[], ['1']] };
  const language = ['017', '07', '1017', '107', '5'];
  expect(await languageOf({ rules, ...FEW })).toEqual(language);
  expect(openDesign({ rules: rulesAsText(rules) }).design).toMatchObject({ rules, vocab_size: 8, seq_length: 4 });
  expect(await languageOf({ rules, root: 'A', ...FEW })).toEqual(['17', '7']);

  const { train } = sequencesDatasetOf(openDesign({ rules, num_train: 8000 }).design);
  const later = (await collect(train.batches())).flatMap(({ tokens }) => tokens.slice(1));
  expect((await baselinesOf(train)).chanceAccuracy).toBeCloseTo(tally(later, String).get('7') / later.length, 1.7);
});

it.each([
  ['9', '19'],
  [null, '1'],
])('reads an end token of %j', async (end_token, row) => {
  expect(await languageOf({ rules: 'S -> 1', end_token, ...FEW })).toEqual([row]);
});

it('finds the root among symbols that are numbers', async () => {
  expect(await languageOf({ rules: '22 -> 21 20\n21 -> 1 | 2\n20 -> 3', ...FEW })).toEqual(['13', '23']);
});

const chain = (levels, rule) =>
  Object.fromEntries(
    Array.from({ length: levels }, (_, level) => [`L${level}`, [level < levels - 1 ? rule(`L${level + 1}`) : ['1']]]),
  );

it.each([
  [{ rules: 'S -> A 1\nA -> B' }, '"B", in a rule of "A", has no rules'],
  [{ rules: 'S -> constructor' }, '"constructor", in a rule of "S"'],
  [{ rules: 'S -> A\nA -> B | 1\nB -> 2 A' }, 'cycle: A → B → A'],
  [{ rules: 'S -> 1', root: 'T' }, '"T" has no rules'],
  [{ rules: 'S -> 1\nT -> 2' }, 'either could be the root'],
  [{ rules: 'S -> 1 |' }, 'a row of no tokens'],
  [{ rules: 'S -> 1\nS is 2' }, '"S is 2"'],
  [{ rules: 'S -> 1 2', end_token: 2 }, 'A rule has that token too'],
  [{ rules: chain(5000, (next) => [next]) }, 'more than 200 deep'],
  [{ rules: chain(60, (next) => [next, next]) }, 'need a `seq_length` of'],
])('names what is wrong, in case %#', (settings, cause) => {
  expect(problemsOf(() => openDesign(settings))[0].cause).toContain(cause);
});

it('with distinct_rules, no two symbols of a level share a rule, and every symbol is reachable', () => {
  const upTo = (max) => fc.integer({ min: 1, max });
  const shapes = fc
    .record({
      seed: fc.nat(),
      depth: upTo(4),
      symbols_per_level: upTo(9),
      rules_per_symbol: upTo(4),
      min_rule_length: upTo(3),
      max_rule_length: upTo(3),
    })
    .map((shape) => ({ ...shape, distinct_rules: true }))
    .filter((shape) => [...shapeProblems(shape)].length === 0);
  fc.assert(
    fc.property(shapes, (shape) => {
      const rules = drawRules(shape);
      const all = Object.values(rules).flat();
      expect(new Set(all.map(String)).size).toBe(Object.keys(rules).length * shape.rules_per_symbol);
      expect(all.every(({ length }) => length >= shape.min_rule_length && length <= shape.max_rule_length)).toBe(true);
      const reached = new Set(['A0']);
      for (const symbol of reached) for (const part of rules[symbol]?.flat() ?? []) reached.add(part);
      expect(reached.size).toBe(1 + shape.depth * shape.symbols_per_level);
    }),
    { numRuns: 300 },
  );
});
