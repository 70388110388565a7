import type { Batch } from '../rows/batch';
import { generatorsOf, varietyAdvice } from '../sequences/cast';
import type { SequencesDataset } from '../sequences/dataset';
import { distributionOf, type Generator, variationsOf } from '../sequences/generator';
import { MARK, MARKS } from '../sequences/marks';
import { countOf, formatCount, formatDecimal } from '../settings/numbers';
import { type Effort, EXACT, type Figure, type Preview, type SeriesChart } from './chart';
import type { Issue } from './checks';
import { scheduleCharts, stageChart } from './curriculum-charts';
import { CUSTOM_SAMPLE_SHARE } from './overlap';
import { firstRowsBasis, frequencyCharts, measureFigures, pictureOf, structureCharts } from './sequence-charts';
import { type Report, type Survey, survey } from './survey';
import { baselineFigures, treeSections } from './task-charts';

const SAMPLE_SIZES: Record<Effort, { tokens: number; rows: number }> = {
  quick: { tokens: 200_000, rows: 4000 },
  thorough: { tokens: 26_000_000, rows: 1_000_000 },
};

const drawsByFrequency = (generator: Generator): boolean => variationsOf(generator).includes('vocab_distribution');

function plantedShares(sample: Batch, basis: string): SeriesChart {
  const counts = MARKS.map(() => 0);
  for (let place = 0; place < sample.tokenCount; place++) counts[sample.marks[place]]++;
  const present = MARKS.map((mark, place) => ({ ...mark, share: counts[place] / sample.tokenCount })).filter(
    ({ share }) => share > 0,
  );
  return {
    type: 'series',
    id: 'planted-shares',
    title: 'Tokens by origin',
    reading: 'Only what is not random or noise can be predicted.',
    basis,
    x: { label: 'Origin', values: present.map(({ name }) => name) },
    y: { label: 'Share of tokens', percent: true },
    series: [
      { name: 'Tokens', mark: 'bar', tone: present.map(({ tone }) => tone), values: present.map(({ share }) => share) },
    ],
  };
}

function sizeFigures({ design, splits, train }: SequencesDataset, report: Report): Figure[] {
  const isWhole = report.num_sequences === train.rows;
  const meanLength = report.avg_length ?? 0;
  const named = splits.filter(({ name }) => name.startsWith('test_'));
  const plain = splits.slice(1).filter((split) => !named.includes(split));
  const others = [
    ...plain.map(({ name, rows }) => `${formatCount(rows)} ${name}`),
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

function emptyStageIssue(name: string, isCertain: boolean): Issue {
  return {
    check: 'empty_stage',
    count: 0,
    message: isCertain ? `Stage ${name} is empty.` : `Stage ${name} has no row in the sample, and may be empty.`,
    advice: 'Widen its bounds to reach some dots in "Length and entropy".',
  };
}

export async function sequencesPreview(dataset: SequencesDataset, effort: Effort): Promise<Preview> {
  const { design, splits, train } = dataset;
  const budget = SAMPLE_SIZES[effort];
  const tokens = budget.tokens * (design.generator === 'custom' ? CUSTOM_SAMPLE_SHARE : 1);
  const rowsOf = (split: typeof train): number => Math.min(split.rows, budget.rows, Math.ceil(tokens / split.width));
  const rows = rowsOf(train);
  const taken = design.stages.map(() => 0);
  const surveyed = await survey({
    batches: () => train.batches(0, rows),
    patterns: { tokens: rows * train.width },
    expectations: { vocabSize: design.vocab_size, maxLength: train.width },
    heldOut: Object.fromEntries(splits.slice(1).map((split) => [split.name, split.batches(0, rowsOf(split))])),
    remedies: { duplicates: varietyAdvice(design), leak: 'Turn disjoint_splits on' },
    onRow(meter, index) {
      const features = taken.length > 0 && meter.features(design.vocab_size);
      for (const [place, stage] of design.stages.entries())
        if (features && train.isIn(stage, index, features)) taken[place]++;
    },
  });

  const { report, sample } = surveyed;
  const isWhole = rows === train.rows;
  const seesAll = splits.every((split) => rowsOf(split) === split.rows);
  const basis = firstRowsBasis(rows, train.rows);
  const distribution = distributionOf(design);
  const chances = new Float64Array(design.vocab_size).map((_, token) => distribution.probability(token));
  const stageCounts = taken.map(
    (count) => `${isWhole ? '' : 'about '}${countOf(Math.round((count * train.rows) / rows), 'row')}`,
  );
  const emptyStages = design.stages
    .filter((_, place) => taken[place] === 0)
    .map(({ name }) => emptyStageIssue(name, isWhole));
  const hasOrigins = sample.marks.subarray(0, sample.tokenCount).some((mark) => mark !== sample.marks[0]);
  const pictures = [
    ...(hasOrigins ? [pictureOf(sample, train.rows, 'mark')] : []),
    pictureOf(sample, train.rows, 'token'),
  ];
  const curriculum = {
    id: 'curriculum',
    title: 'Curriculum and training plan',
    charts: [stageChart({ ...design, seq_length: train.width }, sample, stageCounts, basis), ...scheduleCharts(design)],
  };
  const sections = [
    ...(await treeSections(dataset)),
    { id: 'pictures', title: 'Many rows at once', charts: pictures },
    { id: 'structure', title: 'Structure and coherence', charts: structureCharts(surveyed, train.rows) },
    {
      id: 'tokens',
      title: 'Token distribution',
      charts: [
        ...frequencyCharts(
          surveyed,
          basis,
          design.generator === 'custom' || generatorsOf(design).every(drawsByFrequency) ? chances : undefined,
        ),
        plantedShares(sample, firstRowsBasis(sample.rows, train.rows)),
      ],
    },
  ];
  return {
    figures: [
      ...sizeFigures(dataset, report),
      ...measureFigures(report, train.rows),
      ...(await baselineFigures(dataset, effort)),
    ],
    checks: {
      issues: [...emptyStages, ...report.issues],
      basis: seesAll ? EXACT : `Up to the first ${countOf(rows, 'row')} of each split`,
    },
    sections: design.stages.length > 0 ? [curriculum, ...sections] : [...sections, curriculum],
    refinable: effort === 'quick' && (!seesAll || train.labelled),
  };
}

/** The same statistics for a user's file, all of which was surveyed. */
export function filePreview(surveyed: Survey): Preview {
  const { report, sample } = surveyed;
  const total = report.num_sequences;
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
        charts: [...frequencyCharts(surveyed, EXACT), pictureOf(sample, total, 'token')],
      },
      { id: 'structure', title: 'Structure and coherence', charts: structureCharts(surveyed, total) },
    ],
    refinable: false,
  };
}

export interface SampleRow {
  readonly row: number;
  readonly length: number;
  /** The start of the row, in runs of one mark. An answer that is only in the labels follows its token in brackets. */
  readonly runs: readonly { readonly start: number; readonly mark: number; readonly words: readonly string[] }[];
}

const SHOWN_TOKENS = 600;

export async function sampleRows(
  { splits }: SequencesDataset,
  name: string,
  first: number,
  count: number,
): Promise<SampleRow[]> {
  const split = splits.find((candidate) => candidate.name === name) ?? splits[0];
  const samples: SampleRow[] = [];
  for await (const batch of split.batches(Math.min(first, split.rows), Math.min(first + count, split.rows))) {
    for (let row = 0; row < batch.rows; row++) {
      const { generator, design } = split.partOf(batch.firstRow + row);
      const wordOf = (token: number): string => generator?.wordOf?.(design, token) ?? String(token);
      const hides = generator && (generator.hidesAnswers || !design.answers_in_input);
      const [marks, answers] = [batch.marksOf(row), batch.answersOf(row)];
      const runs: { start: number; mark: number; words: string[] }[] = [];
      for (const [place, token] of batch.tokensOf(row).subarray(0, SHOWN_TOKENS).entries()) {
        if (runs.at(-1)?.mark !== marks[place]) runs.push({ start: place, mark: marks[place], words: [] });
        const isHidden = marks[place] === MARK.answer && (hides || answers[place] !== token);
        runs[runs.length - 1].words.push(isHidden ? `${wordOf(token)}[${wordOf(answers[place])}]` : wordOf(token));
      }
      samples.push({ row: batch.firstRow + row, length: batch.lengthOf(row), runs });
    }
  }
  return samples;
}
