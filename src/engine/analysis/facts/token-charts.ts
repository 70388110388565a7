/**
 * Charts of the tokens of a facts corpus: frequencies, the layout of the vocabulary, sentence lengths and coherence.
 */
import { sumOf } from '../../arithmetic/sum';
import type { FactsDataset } from '../../facts/dataset';
import { END_OF_TEXT, ROLES, type Role } from '../../facts/language/language';
import { streamOf } from '../../random/hash';
import { countOf } from '../../settings/numbers';
import { basisOf, EXACT } from '../charts/basis';
import { indexesUpTo, logSpacedRanks } from '../charts/bins';
import type { Chart, RangeChart, SeriesChart } from '../charts/chart';
import { globalCoherence, localCoherence } from '../measures/coherence';
import { shuffled, tallyOf } from '../measures/mutual-information';
import { PRESENTATIONS } from './presentation';

const WINDOWS = [8, 16, 32, 64, 128, 256, 512];

const ROLE_NAMES: Record<Role, string> = {
  subject: 'Subject',
  relationship: 'Relationship',
  object: 'Object',
  nested: 'Nested',
  grammar: 'Grammar',
};

/** The first sentences of the corpus. They are in random order already, so they are a fair sample. */
export function firstTokens({ corpus, corpusSize }: FactsDataset, rows: number): Int32Array {
  const tokens = new Int32Array(rows * corpusSize.longest);
  return tokens.subarray(0, corpus.fill(tokens, 0, rows));
}

function rolesOf({ design }: FactsDataset): Role[] {
  return ROLES.filter((role) => role !== 'nested' || design.num_nested_objects > 0);
}

function frequencyByRole(dataset: FactsDataset): SeriesChart {
  const roles = rolesOf(dataset);
  const values = roles.map((role) => dataset.corpusSize.tokensByRole[role]);
  return {
    type: 'series',
    id: 'tokens-by-role',
    title: 'Tokens by role',
    reading: 'Grammar tokens carry no facts, so they dilute the loss of those that do.',
    basis: EXACT,
    x: { label: 'Role', values: roles.map((role) => ROLE_NAMES[role]) },
    y: { label: 'Tokens' },
    series: [{ name: 'Tokens', mark: 'bar', tone: roles, values }],
  };
}

function frequencyByRank(dataset: FactsDataset, tokens: Int32Array, basis: string): SeriesChart {
  const counts = tallyOf(tokens, dataset.language.vocabSize);
  const ranked = Int32Array.from(counts.keys())
    .filter((token) => counts[token] > 0)
    .sort((a, b) => counts[b] - counts[a]);
  const ranks = logSpacedRanks(ranked.length);
  const shareIf = (role: Role, token: number): number | null =>
    dataset.language.roleOf(token) === role ? counts[token] / tokens.length : null;
  return {
    type: 'series',
    id: 'frequency-by-rank',
    title: 'Token frequency by rank',
    reading: 'Each plateau is a group of tokens that a model sees equally often.',
    basis,
    x: { label: 'Rank', values: ranks, scale: 'log' },
    y: { label: 'Share of tokens', log: true, percent: true },
    series: rolesOf(dataset).map((role) => ({
      name: ROLE_NAMES[role],
      mark: 'dot',
      tone: role,
      values: ranks.map((rank) => shareIf(role, ranked[rank - 1])),
    })),
  };
}

function vocabularyRanges({ design, language }: FactsDataset): RangeChart {
  return {
    type: 'ranges',
    id: 'vocabulary',
    title: 'Vocabulary by role',
    reading: PRESENTATIONS[design.language].vocabulary,
    basis: EXACT,
    x: { label: 'Token ID' },
    ranges: language.tokenRanges.map(({ role, ...range }) => ({ ...range, tone: role })),
  };
}

function sentenceLengths(tokens: Int32Array, longest: number, basis: string): SeriesChart {
  const counts = new Array<number>(longest + 2).fill(0);
  let sentences = 0;
  for (let start = 0; start < tokens.length; sentences++) {
    const end = tokens.indexOf(END_OF_TEXT, start) + 1;
    counts[end - start]++;
    start = end;
  }
  // An empty bar on each side keeps a single length from filling the chart.
  const lengths = indexesUpTo(counts.findLastIndex(Boolean) + 2).slice(counts.findIndex(Boolean) - 1);
  return {
    type: 'series',
    id: 'sentence-lengths',
    title: 'Sentence lengths',
    reading: 'With a single length, position alone tells a model which role comes next.',
    basis,
    x: { label: 'Tokens, with the end-of-text token', values: lengths },
    y: { label: 'Share of sentences', percent: true },
    series: [{ name: 'Sentences', mark: 'bar', values: lengths.map((length) => counts[length] / sentences) }],
    summary: { text: countOf(lengths[1], 'token'), note: 'Every sentence is this long, with the end-of-text token' },
  };
}

export function tokenCharts(dataset: FactsDataset, tokens: Int32Array, rows: number): Chart[] {
  const basis = basisOf(rows, dataset.counts.sentences, 'sentence');
  return [frequencyByRole(dataset), frequencyByRank(dataset, tokens, basis)];
}

export function vocabularyCharts(dataset: FactsDataset, tokens: Int32Array, rows: number): Chart[] {
  const basis = basisOf(rows, dataset.counts.sentences, 'sentence');
  return [vocabularyRanges(dataset), sentenceLengths(tokens, dataset.corpusSize.longest, basis)];
}

export function coherenceCharts({ design, language, corpusSize }: FactsDataset, tokens: Int32Array): Chart[] {
  const baseline = shuffled(tokens, streamOf(design.seed, 'chance baseline'));
  const windows = WINDOWS.filter((width) => width <= tokens.length);
  const counts = new Int32Array(language.vocabSize);

  const chart = (id: string, title: string, reading: string, measure: typeof globalCoherence): SeriesChart => {
    const meansOf = (stream: Int32Array): number[] =>
      windows.map((width) => {
        const starts = indexesUpTo(Math.floor(stream.length / width)).map((index) => index * width);
        return sumOf(starts, (start) => measure(stream, start, start + width, counts)) / starts.length;
      });
    return {
      type: 'series',
      id,
      title,
      reading,
      basis: basisOf(tokens.length, corpusSize.tokens, 'token'),
      x: { label: 'Window, in tokens', values: windows },
      y: { label: 'Mean over windows' },
      series: [
        { name: 'Corpus', mark: 'line', values: meansOf(tokens) },
        { name: 'Same tokens, shuffled', mark: 'expected', values: meansOf(baseline) },
      ],
    };
  };
  return [
    chart(
      'local-coherence',
      'Local coherence',
      'The share of tokens that repeat their neighbour; a fixed template never does.',
      localCoherence,
    ),
    chart(
      'global-coherence',
      'Global coherence',
      'The share of a window that its commonest token takes; a regular grammar keeps it low.',
      globalCoherence,
    ),
  ];
}
