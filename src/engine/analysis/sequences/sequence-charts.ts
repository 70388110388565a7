/** Charts of any token sequences, generated or from a file. */
import { sumOf } from '../../arithmetic/sum';
import { streamOf } from '../../random/hash';
import { Batch } from '../../rows/batch';
import { RowMeter } from '../../sequences/features';
import { countOf, formatCount, formatDecimal } from '../../settings/numbers';
import { firstRowsBasis } from '../charts/basis';
import { binsOf, indexesUpTo, logSpacedRanks } from '../charts/bins';
import type { Chart, Series, SeriesChart } from '../charts/chart';
import { shuffled } from '../measures/mutual-information';
import type { RowsReport, Survey } from '../measures/survey';
import type { Figure } from '../preview';

const HISTOGRAM_BINS = 30;
const MAX_LAG = 24;
const MAX_ID_BARS = 100;

/** The same tokens, shuffled into rows of the same lengths. They show what a measure is when there is no structure. */
function baselineOf(sample: Batch, rows: number): Batch {
  const baseline = new Batch(0);
  baseline.tokens = shuffled(sample.tokens.subarray(0, sample.starts[rows]), streamOf(0, 'chance baseline'));
  baseline.starts = sample.starts;
  baseline.rows = rows;
  return baseline;
}

/** Charts of token frequency by ID and by rank. `chances` has the probability with which the design draws each ID. */
export function frequencyCharts({ tokenCounts, report }: Survey, basis: string, chances?: Float64Array): SeriesChart[] {
  if (tokenCounts.length === 0) return [];
  const shares = new Float64Array(chances?.length ?? tokenCounts.length);
  shares.set(tokenCounts.map((count) => count / report.num_tokens));
  const bins = binsOf(shares.length, MAX_ID_BARS);
  const ranked = shares
    .filter((share) => share > 0)
    .sort()
    .reverse();
  const ranks = logSpacedRanks(ranked.length);
  const drawn = (values: (all: Float64Array) => number[]): Series[] =>
    chances ? [{ name: 'Random draws', mark: 'expected', values: values(chances) }] : [];
  return [
    {
      type: 'series',
      id: 'frequency-by-id',
      title: 'Token frequency by ID',
      reading:
        bins.width > 1
          ? `Each bar is the mean of ${bins.width} neighbouring IDs.`
          : 'A tall bar is a token that a model sees often.',
      basis,
      x: { label: 'Token ID', values: bins.labels },
      y: { label: 'Share of tokens', percent: true },
      series: [{ name: 'Measured', mark: 'bar', values: bins.means(shares) }, ...drawn(bins.means)],
    },
    {
      type: 'series',
      id: 'frequency-by-rank',
      title: 'Token frequency by rank',
      reading: "Flat means uniform, and a straight slope means Zipf's law.",
      basis,
      x: { label: 'Rank', values: ranks, scale: 'log' },
      y: { label: 'Share of tokens', log: true, percent: true },
      series: [
        { name: 'Measured', mark: 'line', values: ranks.map((rank) => ranked[rank - 1]) },
        ...drawn((all) => ranks.map((rank) => all[rank - 1])),
      ],
    },
  ];
}

/** The smallest step of 1, 2 or 5 times a power of ten that is at least `least`. */
function roundStep(least: number): number {
  for (let exponent = -6; ; exponent++) {
    const step = [1, 2, 5].map((digit) => Number(`${digit}e${exponent}`)).find((candidate) => candidate >= least);
    if (step) return step;
  }
}

interface Measure {
  readonly key: 'length' | 'entropy' | 'localCoherence' | 'globalCoherence';
  readonly title: string;
  readonly axis: string;
  readonly reading: string;
  readonly finestStep: number;
}

const MEASURES: readonly Measure[] = [
  {
    key: 'length',
    title: 'Length',
    axis: 'Tokens',
    reading: 'Rows of different lengths need padding or packing.',
    finestStep: 1,
  },
  {
    key: 'entropy',
    title: 'Entropy',
    axis: 'Bits',
    reading: 'Left of the baseline, a row uses fewer tokens than chance.',
    finestStep: 0.01,
  },
  {
    key: 'localCoherence',
    title: 'Local coherence',
    axis: 'Share of equal neighbours',
    reading: 'Right of the baseline, tokens repeat their neighbour more than by chance.',
    finestStep: 0.001,
  },
  {
    key: 'globalCoherence',
    title: 'Global coherence',
    axis: 'Share of the commonest token',
    reading: 'Right of the baseline, one token dominates a row.',
    finestStep: 0.001,
  },
];

function meanOf(values: readonly number[]): string {
  if (values.length === 0) return '–';
  const mean = sumOf(values) / values.length;
  return Number.isInteger(mean) ? formatCount(mean) : formatDecimal(mean);
}

function histogram(
  { key, title, axis, reading, finestStep }: Measure,
  basis: string,
  measured: number[],
  chance: number[],
): SeriesChart {
  const all = [...measured, ...chance];
  const [low, high] = all.length > 0 ? [Math.min(...all), Math.max(...all)] : [0, 0];
  const step = roundStep(Math.max(finestStep, (high - low) / HISTOGRAM_BINS));
  const binOf = (value: number): number => Math.floor(value / step + 1e-9);
  // An empty bin on each side keeps a single value from filling the chart.
  const first = Math.max(0, binOf(low) - 1);
  const bins = indexesUpTo(binOf(high) + 2 - first).map((offset) => first + offset);
  const sharesOf = (values: number[]): number[] => {
    const shares = bins.map(() => 0);
    for (const value of values) shares[binOf(value) - first] += 1 / values.length;
    return shares;
  };
  const baseline: Series[] =
    key === 'length' ? [] : [{ name: 'Random baseline', mark: 'expected', values: sharesOf(chance) }];
  return {
    type: 'series',
    id: `histogram-${key}`,
    title,
    reading,
    basis,
    x: {
      label: step === 1 ? axis : `${axis}, in bins of ${step}`,
      values: bins.map((bin) => Number(formatDecimal(bin * step, 10))),
    },
    y: { label: 'Share of rows', percent: true },
    series: [{ name: 'Measured', mark: 'bar', values: sharesOf(measured) }, ...baseline],
    summary: {
      text: meanOf(measured),
      note: `${axis}, on average${baseline.length > 0 ? `; random baseline ${meanOf(chance)}` : ''}`,
    },
  };
}

function measuresOf(batch: Batch, rows: number): number[][] {
  const meter = new RowMeter();
  const values: number[][] = MEASURES.map(() => []);
  for (let row = 0; row < rows; row++) {
    meter.measure(batch.tokensOf(row));
    for (const [place, { key }] of MEASURES.entries()) if (!Number.isNaN(meter[key])) values[place].push(meter[key]);
  }
  return values;
}

function matchRate({ tokens, starts, rows }: Batch, lag: number): number | null {
  let matches = 0;
  let pairs = 0;
  for (let row = 0; row < rows; row++) {
    for (let place = starts[row] + lag, end = starts[row + 1]; place < end; place++)
      matches += tokens[place] === tokens[place - lag] ? 1 : 0;
    pairs += Math.max(0, starts[row + 1] - starts[row] - lag);
  }
  return pairs > 0 ? matches / pairs : null;
}

function lagChart({ sample, tokenCounts, report }: Survey, basis: string): SeriesChart {
  const lags = indexesUpTo(MAX_LAG).map((offset) => offset + 1);
  const byChance = sumOf(tokenCounts, (count) => (count * count) / (report.num_tokens * report.num_tokens));
  return {
    type: 'series',
    id: 'match-by-lag',
    title: 'Match rate by lag',
    reading: 'A peak at lag k is a period of k, which local coherence (lag 1) misses.',
    basis,
    x: { label: 'Lag', values: lags },
    y: { label: 'Tokens that match', percent: true },
    series: [
      { name: 'Measured', mark: 'bar', tone: 'pattern', values: lags.map((lag) => matchRate(sample, lag)) },
      { name: 'Random baseline', mark: 'expected', values: lags.map(() => byChance) },
    ],
  };
}

function topPatternCharts(
  { top_patterns, top_patterns_exact }: RowsReport,
  basis: string,
  wordOf: (token: number) => string,
): Chart[] {
  if (top_patterns.length === 0) return [];
  return [
    {
      type: 'ranges',
      id: 'top-patterns',
      title: 'Top patterns',
      reading: top_patterns_exact
        ? 'The commonest runs of three tokens.'
        : 'Common runs of three tokens; others may be as common.',
      basis,
      x: { label: 'Occurrences' },
      counts: true,
      ranges: top_patterns.map(({ pattern, count }) => ({
        name: pattern.map((token) => wordOf(token)).join(' '),
        start: 0,
        end: count,
        tone: 'pattern',
      })),
    },
  ];
}

/**
 * A histogram for each measure, over the first `rows` rows of the survey's sample. Those are the first rows of a split of
 * `total` rows.
 */
export function rowHistograms(
  { sample }: Survey,
  total: number,
  rows = sample.rows,
): Record<'coherence' | 'others', Chart[]> {
  const basis = firstRowsBasis(rows, total);
  const [measured, chance] = [sample, baselineOf(sample, rows)].map((batch) => measuresOf(batch, rows));
  const [length, entropy, ...coherence] = MEASURES.map((measure, place) =>
    histogram(measure, basis, measured[place], chance[place]),
  );
  return { coherence, others: [length, entropy] };
}

/** Charts of what recurs in the rows: periods, and common runs of tokens. */
export function patternCharts(surveyed: Survey, total: number, wordOf: (token: number) => string = String): Chart[] {
  const { sample, report } = surveyed;
  return [
    lagChart(surveyed, firstRowsBasis(sample.rows, total)),
    ...topPatternCharts(report, firstRowsBasis(report.num_sequences, total), wordOf),
  ];
}

export function measureFigures(report: RowsReport, total: number): Figure[] {
  const note = report.num_sequences >= total ? 'exact' : `first ${countOf(report.num_sequences, 'row')}`;
  const measures = [
    ['average_entropy', 'Entropy'],
    ['local_coherence', 'Local coherence'],
    ['global_coherence', 'Global coherence'],
    ['pattern_ratio', 'Pattern ratio'],
    ['sequence_diversity', 'Diversity'],
  ] as const;
  return measures.map(([id, label]) => ({
    id,
    label,
    value: report[id],
    fraction: true,
    unit: id === 'average_entropy' ? 'bits' : undefined,
    note,
  }));
}

/**
 * Converts a figure in bits to nats, the unit of losses, and keeps the bits in its note. Any other figure stays as it
 * is.
 */
export function inNats(figure: Figure): Figure {
  const { unit, value, note } = figure;
  if (unit !== 'bits' || value === null) return figure;
  return { ...figure, value: value * Math.LN2, unit: 'nats', note: `${formatDecimal(value)} bits; ${note}` };
}
