/** Assembles the preview of a facts design: its headline figures, its checks and its sections of charts. */
import type { FactsDataset } from '../../facts/dataset';
import { isEven } from '../../facts/exposure/exposure';
import { informationBits, isEntropyKnown } from '../../facts/graph/information';
import { countOf, formatDecimal } from '../../settings/numbers';
import { probeFamilies, probeIssues } from '../baselines/probe-baselines';
import { EXACT } from '../charts/basis';
import type { Chart } from '../charts/chart';
import { loneValueOf } from '../charts/chart-as-number';
import type { Effort, Figure, Preview, Scope, Section } from '../preview';
import { batchShortage } from './batch-shortage';
import { exposureCharts, shareStatedOnce } from './exposure-chart';
import {
  dependenceCharts,
  GraphSample,
  hasDependence,
  mutualInformationCharts,
  relationshipCharts,
} from './graph-charts';
import { PRESENTATIONS } from './presentation';
import { shareCharts } from './share-chart';
import { coherenceCharts, firstTokens, tokenCharts, vocabularyCharts } from './token-charts';

interface SampleSizes {
  readonly subjects: number;
  /** The sentences that are counted by their kind, and those whose tokens are written out, which takes longer. */
  readonly sentences: number;
  readonly writtenSentences: number;
  /** Coherence goes over its tokens once for each width of window. */
  readonly coherenceTokens: number;
}

const SAMPLE_SIZES: Record<Effort, SampleSizes> = {
  quick: { subjects: 20_000, sentences: 50_000, writtenSentences: 12_000, coherenceTokens: 8192 },
  thorough: { subjects: 1_000_000, sentences: 300_000, writtenSentences: 300_000, coherenceTokens: 131_072 },
};

function informationFigure(dataset: FactsDataset): Figure {
  const figure = { id: 'information_bits', label: 'Information' };
  if (!isEntropyKnown(dataset.design)) return { ...figure, value: null, note: 'known only for drawn facts' };
  const bits = informationBits(dataset);
  return { ...figure, value: bits, unit: 'bits', note: `${formatDecimal(bits / dataset.counts.facts)} per fact` };
}

function noteOnTokens({ design, totals }: FactsDataset): string {
  if (totals.sentences === 0) return 'no corpus';
  const { tokenizer } = PRESENTATIONS[design.language];
  const perSentence = `${formatDecimal(totals.tokens / totals.sentences)} per sentence`;
  return tokenizer ? `${perSentence}, by ${tokenizer}` : perSentence;
}

export function factsFigures(dataset: FactsDataset): Figure[] {
  const { design, counts, exposure, totals, language } = dataset;
  const heldOut = counts.heldOutSubjects * design.relationships;
  return [
    {
      id: 'facts',
      label: 'Facts',
      value: totals.facts,
      note: heldOut > 0 ? `and ${countOf(heldOut, 'fact')} held out` : `of ${countOf(exposure.seen.size, 'subject')}`,
    },
    ...(isEven(design)
      ? []
      : [
          {
            id: 'stated_once',
            label: 'Stated once',
            value: shareStatedOnce(dataset),
            percent: true,
            fraction: true,
            note: 'of the stated facts',
          },
        ]),
    {
      id: 'sentences',
      label: 'Sentences',
      value: totals.sentences,
      note:
        totals.questions > 0
          ? `with ${countOf(totals.questions, 'question')}`
          : `in ${countOf(totals.shards, 'text shard')}`,
    },
    { id: 'tokens', label: 'Tokens', value: totals.tokens, note: noteOnTokens(dataset) },
    {
      id: 'vocab_size',
      label: 'Vocabulary',
      value: totals.vocab_size,
      note: `${countOf(language.tokensPerSubject, 'token')} per subject`,
    },
    informationFigure(dataset),
    ...probeFamilies(dataset)
      .slice(0, 1)
      .flatMap(({ chance, commonest }): Figure[] => [
        {
          id: 'chance_accuracy',
          label: 'Chance accuracy',
          value: chance,
          percent: true,
          fraction: true,
          note: 'guessing the likeliest object',
        },
        {
          id: 'best_shortcut',
          label: 'Best shortcut',
          value: commonest,
          percent: true,
          fraction: true,
          note: 'giving the commonest answer',
        },
      ]),
  ];
}

/**
 * Measures of how the first two relationships depend on each other. Unlike the counts, these differ from seed to seed.
 */
export function graphFigures(dataset: FactsDataset): { figures: Figure[]; sampled: boolean } {
  const { subjects, relationships } = dataset.design;
  if (relationships < 2) return { figures: [], sampled: false };
  const sample = new GraphSample(dataset, Math.min(subjects, SAMPLE_SIZES.quick.subjects));
  const value = sample.column(0).mutualInformation(sample.column(1));
  return {
    figures: [
      {
        id: 'mutual_information',
        label: 'Mutual information of the first two relationships',
        value,
        unit: 'bits',
        fraction: true,
      },
      {
        id: 'matching_share',
        label: 'Share of subjects whose first two facts match',
        value: sample.matchingShare(),
        fraction: true,
      },
    ],
    sampled: sample.subjects < subjects,
  };
}

const MOST_NAMES_IN_LEAD = 3;

/** Whether a chart is more than one number, and is not made tall by a list of names down its side. */
function canLead(chart: Chart): boolean {
  if (chart.type === 'heat') return !chart.y.named;
  if (chart.type === 'series' && chart.x.named && chart.x.values.length > MOST_NAMES_IN_LEAD) return false;
  return !loneValueOf(chart);
}

/** One chart leads the preview, on its first screen. The charts of the design's own features have the first claim. */
function graphSections(dataset: FactsDataset, sample: GraphSample, rows: number, relationship: number): Section[] {
  const charts = [
    ...exposureCharts(dataset),
    ...dependenceCharts(sample),
    ...shareCharts(dataset, sample, rows),
    ...relationshipCharts(sample, relationship),
  ];
  const lead = charts.filter(canLead).slice(0, 1);
  return [
    { id: 'lead', title: 'Graph statistics', charts: lead },
    { id: 'graph', title: 'The graph', charts: charts.filter((chart) => !lead.includes(chart)) },
  ];
}

function tokenSections(dataset: FactsDataset, tokens: Int32Array, rows: number, effort: Effort): Section[] {
  const { tokenizer } = PRESENTATIONS[dataset.design.language];
  return [
    {
      id: 'tokens',
      title: tokenizer ? `Token distribution, by ${tokenizer}` : 'Token distribution',
      charts: tokenCharts(dataset, tokens, rows),
    },
    {
      id: 'coherence',
      title: 'Coherence',
      charts: coherenceCharts(dataset, tokens.subarray(0, SAMPLE_SIZES[effort].coherenceTokens)),
    },
  ];
}

function generalSections(dataset: FactsDataset, sample: GraphSample, tokens: Int32Array, rows: number): Section[] {
  // Relationships that are independent by design have only chance to show.
  const pairCharts = hasDependence(dataset.design) ? [] : mutualInformationCharts(sample);
  return [
    { id: 'vocabulary', title: 'Vocabulary and lengths', charts: vocabularyCharts(dataset, tokens, rows) },
    { id: 'independence', title: 'Independence of the relationships', charts: pairCharts },
  ]
    .filter(({ charts }) => charts.length > 0)
    .map((section) => ({ ...section, general: true }));
}

/** Charts that show a single relationship show the one with the index `relationship`. */
export function factsPreview(
  dataset: FactsDataset,
  effort: Effort,
  relationship: number,
  scope: Scope = 'all',
): Preview {
  const { design, counts } = dataset;
  const sample = new GraphSample(dataset, Math.min(design.subjects, SAMPLE_SIZES[effort].subjects));
  const rows = Math.min(counts.sentences, SAMPLE_SIZES[effort].sentences);
  const shortage = batchShortage(dataset);
  const issues = [...(shortage ? [shortage] : []), ...probeIssues(dataset)];
  const written = Math.min(counts.sentences, SAMPLE_SIZES[effort].writtenSentences);
  const tokens = firstTokens(dataset, written);
  const sections = [
    ...graphSections(dataset, sample, rows, Math.min(relationship, design.relationships - 1)),
    ...tokenSections(dataset, tokens, written, effort),
    ...(scope === 'all' ? generalSections(dataset, sample, tokens, written) : []),
  ];
  return {
    figures: factsFigures(dataset),
    checks: issues.length > 0 ? { issues, basis: '' } : undefined,
    sections,
    refinable:
      effort === 'quick' && sections.some(({ charts }) => charts.some(({ basis }) => !basis.startsWith(EXACT))),
  };
}
