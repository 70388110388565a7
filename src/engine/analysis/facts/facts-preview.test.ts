import fc from 'fast-check';
import { expect, it } from 'vitest';
import { openDesign } from '../../design/design';
import { factsDatasetOf } from '../../facts/dataset';
import { filesOf } from '../../testing/bundle';
import { caseCount, slowIt } from '../../testing/effort';
import { factsDesigns } from '../../testing/facts-designs';
import { readerOf } from '../../testing/facts-reader';
import { nonEmpty } from '../../testing/outcomes';
import { range, sum, tally } from '../../testing/statistics';
import { factsPreview } from './facts-preview';
import { sampleSentences } from './facts-samples';

const SETTINGS = {
  subjects: 100,
  relationships: 3,
  objects: 6,
  repeats: 5,
  phrase_creator: 'simplerepeats',
  correlated_pair: true,
  correlation_strength: 0.6,
  num_nested_objects: 4,
  nested_holdout_frac: 0.25,
  minority_position_entity_frac: 0.1,
  minority_position_frac: 0.2,
};

function chartsOf(settings, effort = 'quick') {
  const { sections } = factsPreview(factsDatasetOf(openDesign(settings).design), effort, 2);
  return Object.fromEntries(sections.flatMap(({ charts }) => charts.map((chart) => [chart.id, chart])));
}

const charts = chartsOf(SETTINGS, 'thorough');
const bundle = filesOf(SETTINGS);
const { graph, sentences } = readerOf(bundle);
const column = (relationship) => range(100).map((subject) => graph[3 * subject + relationship].object);
const measured = (id) => charts[id].series[0].values;

it('charts the graph that the files hold', () => {
  const [first, second, third] = range(3).map(column);
  expect(measured('subjects-per-object')).toEqual(
    range(6).map((object) => third.filter((one) => one === object).length),
  );
  expect(charts['correlated-pair'].cells).toEqual(
    range(6).map((a) => range(6).map((b) => range(100).filter((row) => first[row] === a && second[row] === b).length)),
  );
  expect(charts['correlated-pair'].reading).toContain('60% asked, 60% measured');
  expect(measured('nested-fan-in')).toEqual([2, 2, 1, 1]);
  expect(measured('shares')).toEqual([0.1, 0.2, 0.25]);
});

it('measures mutual information as its definition does', () => {
  const between = (xs, ys) => {
    const [ofX, ofY] = [tally(xs), tally(ys)];
    const terms = [...tally(range(100), (row) => `${xs[row]} ${ys[row]}`)].map(([pair, count]) => {
      const [x, y] = pair.split(' ').map(Number);
      return (count / 100) * Math.log2((100 * count) / (ofX.get(x) * ofY.get(y)));
    });
    return expect.closeTo(sum(terms), 10);
  };
  expect(measured('mutual-information')).toEqual([
    between(column(0), column(1)),
    between(column(0), column(2)),
    between(column(1), column(2)),
  ]);
});

it('charts the tokens that the text holds', () => {
  const tokens = bundle.text('data/full_text_0.txt').match(/ \w+|\.|<\|endoftext\|>/g);
  const windows = range(Math.floor(tokens.length / 32)).map((index) => tokens.slice(32 * index, 32 * index + 32));
  const mean = (measure) => sum(windows.map(measure)) / windows.length;
  expect(measured('local-coherence')[2]).toBeCloseTo(
    mean((part) => part.filter((one, at) => one === part[at + 1]).length / 31),
    12,
  );
  expect(measured('global-coherence')[2]).toBeCloseTo(
    mean((part) => Math.max(...tally(part).values()) / 32),
    12,
  );

  const lengths = tally(sentences, (sentence) => sentence.tokens);
  expect(measured('sentence-lengths')).toEqual(
    charts['sentence-lengths'].x.values.map((length) => (lengths.get(length) ?? 0) / sentences.length),
  );
  const ranked = [...tally(tokens).values()].sort((a, b) => b - a);
  const { x, series } = charts['frequency-by-rank'];
  expect(x.values.map((_, place) => sum(series.map(({ values }) => values[place])))).toEqual(
    x.values.map((rank) => ranked[rank - 1] / tokens.length),
  );
});

slowIt('says which charts come from a sample', () => {
  expect(new Set(Object.values(charts).map(({ basis }) => basis.split(';')[0]))).toEqual(new Set(['Exact']));
  expect(chartsOf({})['subjects-per-object'].basis).toBe('Sample of 20,000 subjects');
  expect(chartsOf({}, 'thorough')['subjects-per-object'].basis).toBe('Exact');
});

it('has only finite numbers, and samples that are the text, for any design', () => {
  fc.assert(
    fc.property(factsDesigns, (design) => {
      const dataset = factsDatasetOf(design);
      JSON.stringify(factsPreview(dataset, 'quick', 1), (key, value) => {
        if (typeof value === 'number' && !Number.isFinite(value)) throw new Error(`${key} is ${value}`);
        return value;
      });
      const samples = nonEmpty(sampleSentences(dataset, 0, 5));
      const written = readerOf(filesOf(design));
      for (const [row, { words }] of samples.entries()) {
        const { head, relationship, tail } = written.sentences[row];
        const text = words.slice(0, -2).map((word) => word.text);
        expect(written.parse(text.join(''))).toEqual(written.sentences[row]);
        const glossed = words.filter(({ gloss }) => gloss).map(({ gloss }) => Number(gloss.split(' ').at(-1)));
        expect(glossed.sort()).toEqual([head, relationship, tail].sort());
      }
    }),
    { numRuns: caseCount(60) },
  );
});

it('measures coherence on fewer tokens at first, says so, and offers to refine it', () => {
  const { sections, refinable } = factsPreview(factsDatasetOf(openDesign(SETTINGS).design), 'quick', 0, 'main');
  const bases = sections.find(({ id }) => id === 'coherence').charts.map(({ basis }) => basis);
  expect([bases, refinable]).toEqual([Array(2).fill('Sample of 8,192 tokens'), true]);
  expect(charts['local-coherence'].basis).toBe('Exact');
});
