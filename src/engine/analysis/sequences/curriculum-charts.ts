/**
 * Charts of a curriculum: its stages as regions of length and entropy, and its schedules of KL weight and free bits.
 */
import { log2 } from '../../random/portable-math';
import type { Batch } from '../../rows/batch';
import { RowMeter } from '../../sequences/features';
import { freeBitsAt, klWeightAt, setsSchedules } from '../../sequences/schedules';
import type { SequencesDesign } from '../../sequences/schema';
import { entropyBounds, isByComplexity, type Stage } from '../../sequences/stages';
import { countOf } from '../../settings/numbers';
import { EXACT } from '../charts/basis';
import { indexesUpTo } from '../charts/bins';
import type { ChartBand, Handle, Point, ScatterChart, SeriesChart } from '../charts/chart';
import { DISTINCT_TONES } from '../charts/tones';
import type { StageCounts } from './stage-counts';

const MAX_POINTS = 2000;
const CURVE_STEPS = 60;

function outlineOf(stage: Stage, { seq_length, vocab_size }: SequencesDesign, top: number): [number, number][] {
  const shortest = Math.min(seq_length, stage.min_length ?? 1);
  const longest = isByComplexity(stage) ? seq_length : Math.min(seq_length, stage.max_length ?? seq_length);
  // The steps grow, because the bounds of a stage by complexity bend most at short lengths.
  const lengths = indexesUpTo(CURVE_STEPS + 1).map(
    (step) => shortest + ((longest - shortest) * step * step) / (CURVE_STEPS * CURVE_STEPS),
  );
  const edge = (side: 0 | 1): [number, number][] =>
    lengths.map((length) => [length, Math.min(top, entropyBounds(stage, length, vocab_size)[side])]);
  return [...edge(0), ...edge(1).reverse()];
}

/** One handle for each bound of a stage, midway along that edge of the outline. */
function handlesOf(stage: Stage, outline: readonly Point[], design: SequencesDesign, top: number): Handle[] {
  const [[shortest, lowest], [longest, highest]] = [outline[0], outline[CURVE_STEPS + 1]];
  const middle = (shortest + longest) / 2;
  const [low, high] = entropyBounds(stage, middle, design.vocab_size).map((bound) => Math.min(top, bound));
  const pair = (
    measure: Handle['measure'],
    places: Point[],
    scale: Pick<Handle, 'axis' | 'perUnit' | 'step' | 'max'>,
  ): Handle[] =>
    (['min', 'max'] as const).map((side, place) => {
      const value = Math.min(scale.max, stage[`${side}_${measure}`] ?? place * scale.max);
      const label = `${stage.name}: ${place === 0 ? 'least' : 'most'} ${measure}`;
      return {
        side,
        measure,
        label,
        at: places[place],
        value,
        min: measure === 'length' ? place : 0,
        ...scale,
      };
    });
  const upright: Point[] = [
    [middle, low],
    [middle, high],
  ];
  if (isByComplexity(stage))
    return pair('complexity', upright, {
      axis: 1,
      perUnit: log2(Math.max(2, Math.min(middle, design.vocab_size))),
      step: 0.01,
      max: 1,
    });
  const level = (lowest + highest) / 2;
  return [
    ...pair(
      'length',
      [
        [shortest, level],
        [longest, level],
      ],
      { axis: 0, perUnit: 1, step: 1, max: design.seq_length },
    ),
    ...pair('entropy', upright, { axis: 1, perUnit: 1, step: 0.1, max: top }),
  ];
}

export function stageChart(design: SequencesDesign, sample: Batch, counts: StageCounts, basis: string): ScatterChart {
  const dots = indexesUpTo(Math.min(sample.rows, MAX_POINTS));
  const meter = new RowMeter();
  const pointOf = (row: number): Point => [sample.lengthOf(row), meter.measure(sample.tokensOf(row)).entropy];
  const top = Math.max(1, Math.ceil(log2(Math.min(design.seq_length, design.vocab_size))));
  return {
    type: 'scatter',
    id: 'stages',
    title: 'Length and entropy',
    reading:
      design.stages.length > 0
        ? 'Each dot is a training row, and a stage takes those inside its outline. Drag a region or its handles.'
        : 'Each dot is a training row. Add stages to pick regions of them.',
    basis: `${basis}${design.num_train > dots.length ? `; dots for ${countOf(dots.length, 'row')}` : ''}`,
    x: { label: 'Length', max: design.seq_length },
    y: { label: 'Entropy, in bits', max: top },
    points: dots.filter((row) => !counts.strays.has(row)).map(pointOf),
    strays: dots.filter((row) => counts.strays.has(row)).map(pointOf),
    regions: design.stages.map((stage, place) => {
      const outline = outlineOf(stage, design, top);
      return {
        name: stage.name,
        note: counts.describe(counts.taken[place]),
        tone: DISTINCT_TONES[place % DISTINCT_TONES.length],
        outline,
        handles: handlesOf(stage, outline, design, top),
      };
    }),
  };
}

/**
 * A chart of each schedule, on an axis of steps that shows the stages. A design that neither sets nor uses schedules
 * gets no charts.
 */
export function scheduleCharts(design: SequencesDesign): SeriesChart[] {
  if (!setsSchedules(design) && design.trial.model !== 'free_transformer') return [];
  const bands: ChartBand[] = [];
  for (const { name, steps } of design.stages) {
    const start = bands.at(-1)?.end ?? 0;
    bands.push({ name, start, end: start + steps });
  }
  const corners = [design.annealing_steps, design.schedule_steps, bands.at(-1)?.end ?? 0];
  const last = Math.max(...corners);
  const even = indexesUpTo(CURVE_STEPS + 1).map((step) => Math.round((last * step) / CURVE_STEPS));
  const steps = [...new Set([...even, ...corners])].sort((a, b) => a - b);
  const chart = (id: string, title: string, reading: string, valueAt: typeof klWeightAt): SeriesChart => ({
    type: 'series',
    id,
    title,
    reading,
    basis: EXACT,
    x: { label: 'Training step', values: steps, scale: 'linear' },
    y: { label: title },
    series: [{ name: title, mark: 'line', values: steps.map((step) => valueAt(design, step)) }],
    bands,
  });
  return [
    chart('kl-weight', 'KL weight', 'How much the KL term counts in the loss at each step.', klWeightAt),
    chart(
      'free-bits',
      'Free bits',
      'The KL that goes unpunished at each step, in nats, before any adaptive change.',
      freeBitsAt,
    ),
  ];
}
