import type { FactsDataset } from '../facts/dataset';
import { isEven } from '../facts/exposure';
import { informationBits } from '../facts/information';
import { countOf, formatDecimal } from '../settings/numbers';
import { batchShortage } from './batch-check';
import type { Effort, Figure, Preview } from './chart';
import { exposureCharts, shareStatedOnce } from './exposure-chart';
import { GraphSample, graphCharts } from './graph-charts';
import { probeFamilies, probeIssues } from './probe-baselines';
import { shareCharts } from './share-chart';
import { coherenceCharts, firstTokens, tokenCharts } from './token-charts';

const SAMPLE_SIZES: Record<Effort, { subjects: number; sentences: number }> = {
  quick: { subjects: 20_000, sentences: 50_000 },
  thorough: { subjects: 1_000_000, sentences: 300_000 },
};

export function factsFigures(dataset: FactsDataset): Figure[] {
  const { design, counts, exposure, totals, vocabulary } = dataset;
  const bits = informationBits(dataset);
  const heldOut = counts.heldOutSubjects * design.relationships;
  const perSentence =
    totals.sentences > 0 ? `${formatDecimal(totals.tokens / totals.sentences)} per sentence` : 'no corpus';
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
            fraction: true,
            note: 'share of the stated facts',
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
    { id: 'tokens', label: 'Tokens', value: totals.tokens, note: perSentence },
    {
      id: 'vocab_size',
      label: 'Vocabulary',
      value: totals.vocab_size,
      note: `${countOf(vocabulary.subjects.tokensPerWord, 'token')} per subject`,
    },
    {
      id: 'information_bits',
      label: design.stored_graph?.labels ? 'Information, at most' : 'Information',
      value: bits,
      unit: 'bits',
      note: `${formatDecimal(bits / counts.facts)} per fact`,
    },
    ...probeFamilies(dataset)
      .slice(0, 1)
      .flatMap(({ chance, commonest }): Figure[] => [
        {
          id: 'chance_accuracy',
          label: 'Chance accuracy',
          value: chance,
          fraction: true,
          note: 'the likeliest object',
        },
        { id: 'best_shortcut', label: 'Best shortcut', value: commonest, fraction: true, note: 'the commonest answer' },
      ]),
  ];
}

/** Measures of the first two relationships, which unlike the counts differ from seed to seed. */
export function graphFigures(dataset: FactsDataset): { figures: Figure[]; sampled: boolean } {
  const { subjects, relationships } = dataset.design;
  if (relationships < 2) return { figures: [], sampled: false };
  const sample = new GraphSample(dataset, Math.min(subjects, SAMPLE_SIZES.quick.subjects));
  const value = sample.column(0).mutualInformation(sample.column(1));
  return {
    figures: [
      { id: 'mutual_information', label: 'Mutual information of pair 0·1', value, unit: 'bits', fraction: true },
      { id: 'matching_share', label: 'Matching share of pair 0·1', value: sample.matchingShare(), fraction: true },
    ],
    sampled: sample.subjects < subjects,
  };
}

/** `relationship` picks the one that the per-relationship charts show. */
export function factsPreview(dataset: FactsDataset, effort: Effort, relationship: number): Preview {
  const { design, counts } = dataset;
  const sample = new GraphSample(dataset, Math.min(design.subjects, SAMPLE_SIZES[effort].subjects));
  const rows = Math.min(counts.sentences, SAMPLE_SIZES[effort].sentences);
  const tokens = firstTokens(dataset, rows);
  const shortage = batchShortage(dataset);
  const issues = [...(shortage ? [shortage] : []), ...probeIssues(dataset)];
  const ofGraph = graphCharts(sample, Math.min(relationship, design.relationships - 1));
  return {
    figures: factsFigures(dataset),
    checks: issues.length > 0 ? { issues, basis: '' } : undefined,
    sections: [
      {
        id: 'graph',
        title: 'Graph statistics',
        charts: [...exposureCharts(dataset), ...ofGraph, ...shareCharts(dataset, sample, rows)],
      },
      { id: 'tokens', title: 'Token distribution', charts: tokenCharts(dataset, tokens, rows) },
      { id: 'coherence', title: 'Coherence', charts: coherenceCharts(dataset, tokens) },
    ],
    refinable: effort === 'quick' && (sample.subjects < design.subjects || rows < counts.sentences),
  };
}
