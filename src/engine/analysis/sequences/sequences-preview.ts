/**
 * Assembles the preview of a design of sequences, or of a user's file: its headline figures, its checks and its charts.
 */
import type { Batch } from '../../rows/batch';
import type { SequencesDataset, Split } from '../../sequences/dataset';
import { generatorsOf, soleGenerator, varietyAdvice } from '../../sequences/design-generators';
import { distributionOf, type Generator, variationsOf } from '../../sequences/generator';
import { countOf, formatCount, formatDecimal } from '../../settings/numbers';
import { baselineFigures } from '../baselines/baseline-figures';
import { EXACT, firstRowsBasis } from '../charts/basis';
import type { Chart, SeriesChart } from '../charts/chart';
import { type SampleSize, sampledRows } from '../measures/sample-size';
import { type RowsReport, type Survey, survey } from '../measures/survey';
import type { Effort, Figure, Preview, Scope, Section } from '../preview';
import { scheduleCharts, soleLengthOf, stageChart } from './curriculum-charts';
import { generatorChart } from './generator-chart';
import { originsOf } from './origins';
import { hasOrigins, plantedPicture, tokenPicture } from './row-picture';
import { tokenFormatterOf } from './sample-rows';
import { frequencyCharts, inNats, measureFigures, patternCharts, rowHistograms } from './sequence-charts';
import { titleOfSplit } from './split-titles';
import { StageCounts } from './stage-counts';

const SAMPLE_SIZES: Record<Effort, SampleSize> = {
  quick: { tokens: 50_000, rows: 1000 },
  thorough: { tokens: 26_000_000, rows: 1_000_000 },
};

/** The histograms shuffle their rows and measure them twice, so a quick preview gives them fewer. */
const QUICK_HISTOGRAMS: SampleSize = { tokens: 20_000, rows: 600 };

/**
 * A held-out row of disjoint splits takes about ten draws, and cannot leak. So a quick preview samples this many times
 * fewer of them.
 */
const DISJOINT_COST = 50;

const STRUCTURE_TITLE = 'Length, entropy and patterns';

const drawsByFrequency = (generator: Generator): boolean => variationsOf(generator).includes('vocab_distribution');

function plantedShares(sample: Batch, split: Split): SeriesChart {
  const origins = originsOf(split);
  const counts = origins.all.map(() => 0);
  for (let row = 0; row < sample.rows; row++) {
    const places = origins.placesIn(row);
    for (let place = sample.starts[row]; place < sample.starts[row + 1]; place++) counts[places[sample.marks[place]]]++;
  }
  const present = origins.all
    .map((origin, place) => ({ ...origin, share: counts[place] / sample.tokenCount }))
    .filter(({ share }) => share > 0);
  return {
    type: 'series',
    id: 'planted-shares',
    title: 'Tokens by origin',
    reading: 'Only what is not random or noise can be predicted.',
    basis: firstRowsBasis(sample.rows, split.rows),
    x: { label: 'Origin', named: true, values: present.map(({ name }) => name) },
    y: { label: 'Share of tokens', percent: true },
    series: [
      { name: 'Tokens', mark: 'bar', tone: present.map(({ tone }) => tone), values: present.map(({ share }) => share) },
    ],
  };
}

function sizeFigures({ design, splits, train }: SequencesDataset, report: RowsReport): Figure[] {
  const isWhole = report.num_sequences === train.rows;
  const meanLength = report.avg_length ?? 0;
  const named = splits.filter(({ name }) => name.startsWith('test_'));
  const plain = splits.slice(1).filter((split) => !named.includes(split));
  const others = [
    ...plain.map((split) => `${formatCount(split.rows)} for ${titleOfSplit(split).toLowerCase()}`),
    ...(named.length > 0 ? [countOf(named.length, 'named test')] : []),
  ];
  return [
    {
      id: 'num_train',
      label: 'Training rows',
      value: train.rows,
      note: others.length > 0 ? `and ${others.join(', ')}` : 'no other split',
    },
    {
      id: 'train_tokens',
      label: 'Training tokens',
      value: isWhole ? report.num_tokens : meanLength * train.rows,
      approximate: !isWhole && meanLength !== train.width,
      note: `${formatDecimal(meanLength, 4)} per row`,
    },
    {
      id: 'vocab_usage',
      label: 'Vocabulary used',
      value: report.vocab_usage,
      note: `of ${formatCount(design.vocab_size)}${isWhole ? '' : ', in the sample'}`,
    },
  ];
}

/** The survey of a design's first rows, with the words that say how large that sample was. */
interface Findings {
  readonly dataset: SequencesDataset;
  readonly surveyed: Survey;
  readonly basis: string;
  /** How many rows the histograms are of. */
  readonly histogramRows: number;
}

function frequenciesOf({ dataset: { design }, surveyed, basis }: Findings): SeriesChart[] {
  const distribution = distributionOf(design);
  const isDrawn = design.generator === 'custom' || generatorsOf(design).every(drawsByFrequency);
  const chances = isDrawn
    ? new Float64Array(design.vocab_size).map((_, token) => distribution.probability(token))
    : undefined;
  return frequencyCharts(surveyed, basis, chances);
}

/**
 * The main chart of a design whose generator has none of its own: the marks if they differ, or else the tokens or their
 * frequencies.
 */
function defaultMainCharts(findings: Findings): Chart[] {
  const { dataset, surveyed } = findings;
  if (hasOrigins(surveyed.sample)) return [plantedPicture(surveyed.sample, dataset.train)];
  return dataset.design.generator === 'random'
    ? frequenciesOf(findings).slice(-1)
    : [tokenPicture(surveyed.sample, dataset.train.rows)];
}

/** The sections that follow the design's own charts, without any chart that is among those. */
function statisticsSections(findings: Findings, stages: () => Chart, own: readonly Chart[], scope: Scope): Section[] {
  const { dataset, surveyed } = findings;
  const { sample } = surveyed;
  const { design, train } = dataset;
  const histograms = rowHistograms(surveyed, train.rows, findings.histogramRows);
  const tokens = [...frequenciesOf(findings), plantedShares(sample, train)];
  const sections: Section[] = [
    { id: 'tokens', title: 'Token distribution', charts: tokens },
    { id: 'coherence', title: 'Coherence', charts: histograms.coherence },
  ];
  if (scope === 'all') {
    const planted = hasOrigins(sample) ? [plantedPicture(sample, train)] : [];
    // Of rows of one length, that chart would only repeat the histogram of entropy.
    const byLength = soleLengthOf(sample) === undefined ? [stages()] : [];
    const pictures = [...planted, tokenPicture(sample, train.rows), ...byLength];
    const wordOf = tokenFormatterOf({ design, generator: soleGenerator(design) });
    const structure = [...histograms.others, ...patternCharts(surveyed, train.rows, wordOf)];
    sections.push(
      { id: 'pictures', title: 'Many rows at once', charts: pictures, general: true },
      { id: 'structure', title: STRUCTURE_TITLE, charts: structure, general: true },
    );
  }
  const isNew = (chart: Chart): boolean => !own.some(({ id }) => id === chart.id);
  return sections.map((section) => ({ ...section, charts: section.charts.filter(isNew) }));
}

export async function sequencesPreview(
  dataset: SequencesDataset,
  effort: Effort,
  scope: Scope = 'all',
): Promise<Preview> {
  const { design, splits, train } = dataset;
  const heldOutShare =
    effort === 'quick' ? 1 / ((splits.length - 1) * (design.disjoint_splits ? DISJOINT_COST : 1)) : 1;
  const rowsOf = (split: typeof train): number =>
    sampledRows(split, SAMPLE_SIZES[effort], split === train ? 1 : heldOutShare);
  const rows = rowsOf(train);
  const hasStages = design.stages.length > 0;
  const counts = new StageCounts(train);
  const surveyed = await survey({
    batches: () => train.batches(0, rows),
    patterns: scope === 'all' ? { tokens: rows * train.width } : undefined,
    expectations: { vocabSize: design.vocab_size, maxLength: train.width },
    heldOut: Object.fromEntries(splits.slice(1).map((split) => [split.name, split.batches(0, rowsOf(split))])),
    remedies: { duplicates: varietyAdvice(design), leak: 'Turn disjoint_splits on' },
    onRow: (meter, index) => hasStages && counts.add(index, meter.features(design.vocab_size)),
  });
  const { report, sample } = surveyed;
  const histogramRows = effort === 'quick' ? Math.min(sample.rows, sampledRows(train, QUICK_HISTOGRAMS)) : sample.rows;
  const findings = { dataset, surveyed, basis: firstRowsBasis(rows, train.rows), histogramRows };

  const own = await generatorChart(dataset);
  const stages = (): Chart => stageChart({ ...design, seq_length: train.width }, sample, counts, findings.basis);
  const mainCharts = [
    ...(hasStages ? [stages()] : []),
    ...(own ? [own] : defaultMainCharts(findings)),
    ...scheduleCharts(design),
  ];
  const baselines = await baselineFigures(dataset, effort);
  const hasLoss = baselines.some(({ id }) => id === 'lowest_loss');
  const measures = measureFigures(report, train.rows).map((figure) => ({
    ...(hasLoss ? inNats(figure) : figure),
    general: (own !== undefined || train.labelled) && !figure.id.endsWith('_coherence'),
  }));
  const seesAll = splits.every((split) => rowsOf(split) === split.rows);
  return {
    figures: [...sizeFigures(dataset, report), ...baselines, ...measures],
    checks: {
      issues: [...counts.issues(), ...report.issues],
      basis: seesAll ? EXACT : `Up to the first ${countOf(rows, 'row')} of each split`,
    },
    sections: [
      { id: 'main', title: 'What the rows hold', charts: mainCharts },
      ...statisticsSections(findings, stages, mainCharts, scope),
    ],
    refinable: effort === 'quick' && (!seesAll || train.labelled || histogramRows < sample.rows),
  };
}

/** The same statistics for a user's file, all of which was surveyed. */
export function filePreview(surveyed: Survey): Preview {
  const { report, sample } = surveyed;
  const total = report.num_sequences;
  const histograms = rowHistograms(surveyed, total);
  return {
    figures: [
      { id: 'num_sequences', label: 'Sequences', value: total },
      {
        id: 'num_tokens',
        label: 'Tokens',
        value: report.num_tokens,
        note: `${formatDecimal(report.avg_length ?? 0, 4)} per row`,
      },
      { id: 'vocab_usage', label: 'Vocabulary used', value: report.vocab_usage },
      ...measureFigures(report, total),
    ],
    checks: { issues: report.issues, basis: EXACT },
    sections: [
      {
        id: 'tokens',
        title: 'Tokens',
        charts: [...frequencyCharts(surveyed, EXACT), tokenPicture(sample, total)],
      },
      { id: 'coherence', title: 'Coherence', charts: histograms.coherence },
      { id: 'structure', title: STRUCTURE_TITLE, charts: [...histograms.others, ...patternCharts(surveyed, total)] },
    ],
    refinable: false,
  };
}
