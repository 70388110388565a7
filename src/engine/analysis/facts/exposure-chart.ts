/** Shows how often each subject is stated, for designs in which some subjects are stated more often than others. */
import { sumOf } from '../../arithmetic/sum';
import { isEven } from '../../facts/exposure/exposure';
import { cellSteps } from '../../facts/exposure/sentence-index';
import type { World } from '../../facts/world';
import { firstAbove, runningTotalsOf } from '../../random/running-totals';
import { countOf } from '../../settings/numbers';
import { EXACT } from '../charts/basis';
import { logSpacedRanks } from '../charts/bins';
import type { SeriesChart } from '../charts/chart';

/** The share of the stated subject-object facts that the corpus states exactly once. */
export function shareStatedOnce({ exposure, index }: World): number {
  const once = cellSteps(exposure.seen, index.objectCells).filter(({ repeats }) => repeats === 1);
  return sumOf(once, ({ size }) => size) / index.objectCells.size;
}

export function exposureCharts({ design, exposure }: World): SeriesChart[] {
  if (isEven(design)) return [];
  const { tiers, size: seen } = exposure.seen;
  const ends = runningTotalsOf(tiers.map(({ size }) => size));
  const hasTail = design.exposure_distribution === 'zipf';
  const edges = [...ends].flatMap((end) => [end, Math.min(end + 1, design.subjects)]);
  const ranks = hasTail ? logSpacedRanks(seen) : [...new Set([1, ...edges, design.subjects])];
  const unseen = design.subjects - seen;
  const shape = hasTail ? 'A straight line is a power law.' : 'Each step is a cohort.';
  return [
    {
      type: 'series',
      id: 'exposure',
      title: 'Exposure by rank',
      reading: `${shape} ${unseen > 0 ? `Never stated: ${countOf(unseen, 'subject')}.` : 'Every subject is stated at least once.'}`,
      basis: EXACT,
      x: { label: 'Subjects, the most often stated first', values: ranks, scale: hasTail ? 'log' : 'linear' },
      y: { label: 'Repeats', log: hasTail },
      series: [
        {
          name: 'Repeats',
          mark: 'line',
          tone: 'subject',
          values: ranks.map((rank) => (rank > seen ? 0 : tiers[firstAbove(ends, rank - 1)].repeats)),
        },
      ],
    },
  ];
}
