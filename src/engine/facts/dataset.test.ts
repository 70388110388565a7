import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { openDesign } from '../design/design';
import { shardTextOf } from '../formats/facts/corpus-text';
import { filesOf } from '../testing/bundle';
import { slowIt } from '../testing/effort';
import { factsDesigns } from '../testing/facts-designs';
import { readerOf } from '../testing/facts-reader';
import { chiSquaredScore, range, sum, tally } from '../testing/statistics';
import { factsDatasetOf } from './dataset';

const datasetOf = (settings) => factsDatasetOf(openDesign(settings).design);

function tokensOf({ corpus }, firstRow, count) {
  const tokens = new Int32Array(count * 32);
  return Array.from(tokens.subarray(0, corpus.fill(tokens, firstRow, count)));
}
const textOf = (dataset, firstRow, count) => tokensOf(dataset, firstRow, count).map(dataset.language.spell).join('');

describe('any row', () => {
  it('read on its own, is that row of the shard that it is said to be in', () => {
    fc.assert(
      fc.property(factsDesigns, fc.nat(), (design, pick) => {
        const dataset = factsDatasetOf(design);
        const row = pick % dataset.counts.sentences;
        const shard = dataset.corpus.shardOf(row);
        const written = filesOf(design)
          .text(`data/full_text_${shard}.txt`)
          .split(/(?<=\|>)/);
        expect(textOf(dataset, row, 1)).toBe(written[row - dataset.corpus.order.shardStart(shard)]);
      }),
    );
  });

  it.each([true, false])('is reachable among 10^13 sentences (shuffle %s)', (shuffle) => {
    const dataset = datasetOf({
      subjects: 49_999_991,
      relationships: 3,
      objects: 1009,
      repeats: 25_000,
      shuffle,
      num_nested_objects: 7,
      nested_holdout_frac: 0.13,
      questions_frac: 0.37,
      minority_position_entity_frac: 0.2,
      inversion_frac: 0.5,
    });
    const { sentences } = dataset.counts;
    expect(sentences).toBeGreaterThan(9e12);
    for (const first of [0, 2 ** 32 - 20, 7_654_321_987_654, sentences - 40]) {
      const singly = range(40).map((offset) => textOf(dataset, first + offset, 1));
      expect(singly.join('')).toBe(textOf(dataset, first, 40));
      expect(new Set(singly).size).toBe(40);
      for (const token of tokensOf(dataset, first, 40))
        expect(token >= 0 && token < dataset.language.vocabSize).toBe(true);
    }
    expect(() => tokensOf(dataset, sentences, 1)).toThrow(RangeError);
  });
});

it("knows the size of Behemoth's default dataset without generating it", () => {
  expect(datasetOf({}).totals).toMatchObject({
    sentences: 3e8,
    tokens: 12 * 3e8,
    corpus_bytes: 58 * 3e8,
    shards: 3000,
  });
});

it('knows how many tokens each role has', () => {
  fc.assert(
    fc.property(factsDesigns, (design) => {
      const dataset = factsDatasetOf(design);
      const roles = tally(tokensOf(dataset, 0, dataset.counts.sentences), dataset.language.roleOf);
      expect(dataset.corpusSize.tokensByRole).toEqual({ nested: 0, ...Object.fromEntries(roles) });
    }),
  );
});

slowIt('spells a million-token vocabulary as the plain method does', () => {
  const dataset = datasetOf({ subjects: 3, relationships: 1100, objects: 999, repeats: 3 });
  const chunks = shardTextOf(dataset.corpus).chunks(0, 9900);
  expect(dataset.language.vocabSize).toBeGreaterThan(1_000_000);
  expect(Array.from(chunks, (chunk) => Buffer.from(chunk).toString()).join('')).toBe(textOf(dataset, 0, 9900));
});

it.each([999, 1000, 1009, 1024, 10_007])('gives each of %i subjects its own word, and wastes no token', (subjects) => {
  const words = filesOf({ subjects, relationships: 1, repeats: 1 }).json('metadata/remappings_map.json');
  const used = [...new Set(words.subjects.flat())].sort((a, b) => a - b);
  expect(new Set(words.subjects.map(String)).size).toBe(subjects);
  expect(new Set(words.subjects.map(({ length }) => length))).toEqual(new Set([subjects < 1000 ? 1 : 2]));
  expect(used).toEqual(range(words.relationships[0][0] - used[0]).map((offset) => used[0] + offset));
  if (subjects >= 1000) expect(words.subjects.at(-1)[0]).toBeLessThan(words.subjects[0][1]);
});

describe('changing one setting', () => {
  const base = {
    subjects: 40,
    objects: 8,
    repeats: 4,
    num_nested_objects: 2,
    nested_holdout_frac: 0.3,
    questions_frac: 1,
  };

  it.each([
    { repeats: 9 },
    { shuffle: true },
    { phrase_creator: 'nonsense' },
    { inversion_frac: 0.4 },
    { questions_frac: 0.5 },
    { shards: 3 },
  ])('keeps the graph, its words and its groups of subjects: %j', (change) => {
    for (const path of ['metadata/table.csv', 'metadata/remappings_map.json']) {
      expect(filesOf({ ...base, ...change }).text(path)).toBe(filesOf(base).text(path));
    }
  });

  it('keeps the facts of the first subjects when there are more', () => {
    const graphOf = (subjects) => readerOf(filesOf({ ...base, subjects })).graph;
    expect(graphOf(50).slice(0, 240)).toEqual(graphOf(40));
  });

  it('only adds held-out subjects when their share rises', () => {
    const heldOut = (share) =>
      range(40).filter((subject) => datasetOf({ ...base, nested_holdout_frac: share }).groups.isHeldOut(subject));
    expect(heldOut(0.25)).toEqual(expect.arrayContaining(heldOut(0.2)));
  });

  it('keeps the order of sentences when only the shards change', () => {
    const sentencesOf = (shards) => readerOf(filesOf({ ...base, shards })).sentences;
    expect(sentencesOf(7)).toEqual(sentencesOf(1));
  });
});

it('draws Zipf objects in proportion to 1 / rank^exponent', () => {
  const { graph } = datasetOf({ objects: 30, object_distribution: 'zipf', zipf_exponent: 1.3 });
  const counts = tally(range(100_000), (subject) => graph.objectOf(subject, 2));
  const weights = range(30).map((object) => (object + 1) ** -1.3);
  const chances = weights.map((weight) => weight / sum(weights));
  expect(
    chiSquaredScore(
      range(30).map((object) => counts.get(object)),
      chances,
    ),
  ).toBeLessThan(4);
});

it('asks held-out subjects as often as the others, and about the same relationships', () => {
  const settings = {
    subjects: 900,
    relationships: 2,
    objects: 8,
    repeats: 1,
    num_nested_objects: 4,
    nested_holdout_frac: 0.5,
  };
  const { sentences } = readerOf(filesOf({ ...settings, questions_frac: 0.2, questions_entity_frac: 0.5 }));
  const stated = new Set(sentences.filter(({ kind }) => kind === 'sn').map(({ head }) => head));
  const questions = sentences.filter(({ isQuestion, kind }) => isQuestion && kind === 'so');
  expect(new Set(questions.filter(({ head }) => stated.has(head)).map(({ head }) => head)).size).toBe(225);
  const cells = tally(questions, ({ head, relationship }) => `${stated.has(head)} ${relationship}`);
  expect(cells.size).toBe(4);
  expect(chiSquaredScore([...cells.values()])).toBeLessThan(4);
});
