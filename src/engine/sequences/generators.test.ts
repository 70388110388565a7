import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { hasPattern } from '../analysis/measures/pattern-detector';
import { collect, datasetOf, rowsOf } from '../testing/sequences';
import { chiSquaredScore, range, sum, tally } from '../testing/statistics';
import { GENERATORS } from './registry';

const shareOfMarks = (rows, isCounted, isAmong = () => true) => {
  const marks = rows.flatMap((row) => row.marks).filter(isAmong);
  return marks.filter(isCounted).length / marks.length;
};
const near = (value, tolerance) => ({
  asymmetricMatch: (other) => Math.abs(other - value) <= tolerance,
  toString: () => `${value} ± ${tolerance}`,
});
const BASIC = ['random', 'pattern', 'hierarchical', 'conditional', 'template', 'mixture'];

it('gives no two generators the same key', () => {
  const keys = GENERATORS.flatMap(({ settings }) => Object.keys(settings));
  expect(new Set(keys).size).toBe(keys.length);
});

describe('for any design', () => {
  const percent = fc.integer({ min: 0, max: 100 }).map((value) => value / 100);
  const designs = fc.record({
    generator: fc.constantFrom(...BASIC),
    seed: fc.nat(),
    vocab_size: fc.integer({ min: 20, max: 70_000 }),
    seq_length: fc.oneof(fc.integer({ min: 1, max: 12 }), fc.integer({ min: 1, max: 3000 })),
    num_train: fc.integer({ min: 1, max: 60 }),
    noise_probability: percent,
    length_variation: percent,
    vocab_distribution: fc.constantFrom('uniform', 'zipf'),
  });

  it('rows fit the vocabulary and the length, and are the same when read alone', async () => {
    await fc.assert(
      fc.asyncProperty(designs, fc.nat(), async (design, pick) => {
        const rows = await rowsOf(design);
        expect(rows.length).toBe(design.num_train);
        for (const { tokens } of rows) {
          expect(tokens.length >= 1 && tokens.length <= design.seq_length).toBe(true);
          expect(Math.min(...tokens) >= 0 && Math.max(...tokens) < design.vocab_size).toBe(true);
        }
        const row = pick % rows.length;
        expect(await collect(datasetOf(design).train.batches(row, row + 1))).toEqual([rows[row]]);
      }),
    );
  });

  it.each(BASIC)(
    '%s keeps its validation rows when there are more training rows, and shares none',
    async (generator) => {
      const design = { generator, num_val: 50, num_test: 50 };
      const [train, val, test] = await Promise.all(['train', 'val', 'test'].map((split) => rowsOf(design, split)));
      expect(await rowsOf({ ...design, num_train: 999 }, 'val')).toEqual(val);
      const otherSeed = await rowsOf({ ...design, seed: 43 });
      expect(new Set([train, val, test, otherSeed].flat().map(({ tokens }) => String(tokens))).size).toBe(700);
    },
  );
});

describe('settings for all generators', () => {
  it.each([
    ['uniform', () => 1],
    ['zipf', (token) => 1 / (token + 1)],
  ])('draws %s tokens', async (vocab_distribution, weightOf) => {
    const counts = tally((await rowsOf({ vocab_size: 50, vocab_distribution })).flatMap(({ tokens }) => tokens));
    const weights = range(50).map(weightOf);
    expect(
      chiSquaredScore(
        range(50).map((token) => counts.get(token)),
        weights.map((weight) => weight / sum(weights)),
      ),
    ).toBeLessThan(4);
  });

  it.each([0.05, 0.5])(
    'noise %f replaces that share of tokens, and leaves the rest as they were',
    async (noise_probability) => {
      const [clean, noisy] = await Promise.all([
        rowsOf({ generator: 'pattern' }),
        rowsOf({ generator: 'pattern', noise_probability }),
      ]);
      const changed = noisy.flatMap(({ tokens, marks }, row) =>
        marks.filter((_, place) => tokens[place] !== clean[row].tokens[place]),
      );
      expect(changed.length / 30_000).toEqual(near(noise_probability, 0.01));
      expect(new Set(changed)).toEqual(new Set(['noise']));
    },
  );

  it('varies lengths evenly down to the given share shorter', async () => {
    const lengths = tally(await rowsOf({ length_variation: 0.2, num_train: 5000 }), ({ tokens }) => tokens.length);
    expect([...lengths.keys()].sort((a, b) => a - b)).toEqual(range(21).map((extra) => 80 + extra));
    expect(chiSquaredScore([...lengths.values()])).toBeLessThan(4);
  });

  it('gives each generator of a mixture its exact share of rows', async () => {
    const rows = await rowsOf({ generator: 'mixture', mixture: 'conditional:3,template:1,random:2' });
    expect(Object.fromEntries(tally(rows, ({ marks }) => marks[0]))).toEqual({
      condition: 150,
      fixed: 50,
      random: 100,
    });
    const changes = rows.filter(({ marks }, row) => row > 0 && marks[0] !== rows[row - 1].marks[0]);
    // In a random order, neighbours differ with a chance of 1 - (9 + 1 + 4) / 36.
    expect(Math.abs(changes.length / rows.length - 22 / 36)).toBeLessThan(0.1);
  });
});

describe('pattern', () => {
  const SHAPES = {
    rep: (row) => [3, 4, 5].some((period) => row.every((token, place) => token === row[place % period])),
    alt: (row) => row[0] !== row[1] && row.every((token, place) => token === row[place % 2]),
    prog: (row) => row.every((token, place) => token === row[0] + place),
    rev: (row) => String(row) === String(row.toReversed()),
  };

  it.each(Object.keys(SHAPES))('plants a true %s', async (type) => {
    const rows = await rowsOf({ pattern_types: [type], pattern_probability: 1, seq_length: 11, vocab_size: 30 });
    expect(rows.filter(({ tokens }) => !SHAPES[type](tokens))).toEqual([]);
  });

  it.each([0.1, 0.3, 0.8])(
    'makes a share %f of tokens part of a pattern, of each type alike',
    async (pattern_probability) => {
      const rows = await rowsOf({ pattern_probability, num_train: 3000 });
      expect(shareOfMarks(rows, (mark) => mark !== 'random')).toEqual(near(pattern_probability, 0.01));
      expect(shareOfMarks(rows, (mark) => mark === 'reversal')).toEqual(near(pattern_probability / 4, 0.01));
    },
  );

  it.each([6, 10, 31])('cuts segments of mean length %i', async (pattern_length) => {
    const rows = await rowsOf({
      pattern_types: ['prog'],
      pattern_probability: 1,
      pattern_length,
      seq_length: 5000,
      num_train: 20,
      vocab_size: 1e6,
    });
    const segments = sum(
      rows.map(({ tokens }) => tokens.filter((token, place) => token !== tokens[place - 1] + 1).length),
    );
    expect(100_000 / segments / pattern_length).toEqual(near(1, 0.02));
  });

  it.each([6, 10, 25])(
    'is found by the detector in just the rows that have one (length %i)',
    async (pattern_length) => {
      const rows = await rowsOf({
        pattern_probability: 0.1,
        pattern_length,
        length_variation: 0.5,
        vocab_size: 10_000,
        num_train: 3000,
      });
      const planted = rows.map(({ marks }) => marks.some((mark) => mark !== 'random'));
      expect(new Set(planted).size).toBe(2);
      expect(rows.map(({ tokens }) => hasPattern(Int32Array.from(tokens)))).toEqual(planted);
    },
  );
});

describe('hierarchical', () => {
  it.each([
    [0.2, 0.9],
    [0.7, 0.4],
  ])(
    'structures a share %f of spans, in which a share %f is theme',
    async (structure_probability, global_coherence) => {
      const rows = await rowsOf({ structure_probability, global_coherence, num_train: 2000 });
      expect(shareOfMarks(rows, (mark) => mark !== 'random')).toEqual(near(structure_probability, 0.015));
      expect(
        shareOfMarks(
          rows,
          (mark) => mark === 'theme',
          (mark) => mark !== 'random',
        ),
      ).toEqual(near(global_coherence, 0.015));
    },
  );

  it('gives a token the same successor in every row', async () => {
    const rows = await rowsOf({ generator: 'hierarchical', vocab_size: 50 });
    const pairs = rows.flatMap(({ tokens, marks }) =>
      marks.flatMap((mark, place) => (mark === 'relation' ? [[tokens[place - 1], tokens[place]]] : [])),
    );
    expect(new Set(pairs.map(String)).size).toBe(50);
  });

  it.each([1, 2, 3, 4])('narrows a theme of 32 tokens by half at each of %i levels', async (hierarchy_levels) => {
    const rows = await rowsOf({
      hierarchy_levels,
      structure_probability: 1,
      global_coherence: 1,
      seq_length: 64_000,
      num_train: 3,
      vocab_size: 2e6,
    });
    for (const { tokens } of rows) {
      expect(new Set(tokens).size).toBeLessThanOrEqual(32);
      expect(new Set(tokens.slice(0, 1000)).size).toBe(32 >> (hierarchy_levels - 1));
    }
  });
});

describe('conditional', () => {
  it('starts each row with a named or lowest free token, which appears nowhere else', async () => {
    const rows = await rowsOf({ num_conditions: 5, condition_tokens: [9, 1], vocab_size: 12, num_train: 2000 });
    const firsts = tally(rows, ({ tokens }) => tokens[0]);
    expect([...firsts.keys()].sort()).toEqual([0, 1, 2, 3, 9]);
    expect(chiSquaredScore([...firsts.values()])).toBeLessThan(4);
    expect(new Set(rows.flatMap(({ tokens }) => tokens.slice(1)))).toEqual(new Set([4, 5, 6, 7, 8, 10, 11]));
  });

  it.each([0.3, 0.8])('is obeyed by a share %f of rows, as their tokens show', async (condition_strength) => {
    const rows = await rowsOf({
      num_conditions: 6,
      vocab_size: 606,
      seq_length: 70,
      condition_strength,
      num_train: 6000,
    });
    const obeys = [
      (condition, body) => body.every((token) => Math.floor((token - 6) / 100) === condition),
      (condition, body) => body.length + 1 === 10 * (condition + 1),
      (condition, body) => body.every((token, place) => token === body[place % (condition < 3 ? 2 : 3)]),
    ];
    for (const effect of range(3)) {
      const governed = rows.map(({ tokens }) => tokens).filter(([condition]) => condition % 3 === effect);
      const obeying = governed.filter(([condition, ...body]) => obeys[effect](condition, body));
      expect(obeying.length / governed.length).toEqual(near(condition_strength, 0.04));
    }
  });
});

describe('template', () => {
  it.each([
    [{}, [7, 'R', 2, 3, 7, 'R', 6]],
    [{ template_fit: 'pad', pad_token: 9 }, [7, 'R', 2, 3, 9, 9, 9]],
    [{ seq_length: 3 }, [7, 'R', 2]],
  ])('is fitted to the length with %j', async (settings, expected) => {
    const rows = await rowsOf({ templates: '7 random PATTERN*2', seq_length: 7, ...settings });
    const columns = rows[0].tokens.map((_, place) => [...new Set(rows.map(({ tokens }) => tokens[place]))]);
    expect(columns.map((values) => (values.length > 200 ? 'R' : Number(values)))).toEqual(expected);
  });
});

it("a mixture's generators take turns at random", async () => {
  const rows = await rowsOf({ mixture: { random: 1, template: 1 }, templates: ['1'], seq_length: 2, num_train: 1000 });
  const changes = rows.slice(1).filter(({ marks }, before) => marks[0] !== rows[before].marks[0]).length;
  expect(Math.abs(changes - 500)).toBeLessThan(70);
});

it('noise spares the condition token and padding, and nothing else', async () => {
  const designs = [{ generator: 'conditional' }, { generator: 'template', template_fit: 'pad' }];
  for (const design of designs) {
    const [clean, noisy] = await Promise.all(
      [0, 1].map((noise_probability) => rowsOf({ ...design, noise_probability, num_train: 20 })),
    );
    const spared = (rows) =>
      rows.map(({ tokens }, row) => tokens.filter((_, place) => /condition|padding/.test(clean[row].marks[place])));
    expect(spared(noisy)).toEqual(spared(clean));
    expect(shareOfMarks(noisy, (mark) => mark === 'noise')).toBe(
      shareOfMarks(clean, (mark) => !/condition|padding/.test(mark)),
    );
  }
});
