/** Charts of a curriculum: its stages as regions of length and entropy, and its schedules of KL weight and free bits. */
import { log2 } from '../../random/portable-math';
import type { Batch } from '../../rows/batch';
import { RowMeter } from '../../sequences/features';
import { freeBitsAt, klWeightAt, setsSchedules } from '../../sequences/schedules';
import type { SequencesDesign } from '../../sequences/schema';
import { entropyBounds, isByComplexity, type Stage } from '../../sequences/stages';
import { countOf } from '../../settings/numbers';
import { EXACT } from '../charts/basis';
import { indexesUpTo } from '../charts/bins';
import type { ChartBand, Handle, Point, Region, ScatterChart, SeriesChart } from '../charts/chart';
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

/** The entropies at the two ends of the upright axis. */
type View = readonly [bottom: number, top: number];

const clamped = (value: number, [least, most]: View): number => Math.max(least, Math.min(most, value));

type Scale = Pick<Handle, 'axis' | 'perUnit' | 'step' | 'min' | 'max'>;

/** The handles of a stage's lower and upper bound on one measure, at those two places. */
function handlePair(stage: Stage, measure: Handle['measure'], places: readonly Point[], scale: Scale): Handle[] {
  return (['min', 'max'] as const).map((side, place) => ({
    side,
    measure,
    label: `${stage.name}: ${place === 0 ? 'least' : 'most'} ${measure}`,
    at: places[place],
    value: clamped(stage[`${side}_${measure}`] ?? place * scale.max, [scale.min, scale.max]),
    ...scale,
    min: measure === 'length' ? place : scale.min,
  }));
}

/** The handles that move up and down. They stand at `x`, on the entropies that the stage takes of rows of `length`. */
function uprightHandles(stage: Stage, x: number, length: number, vocabSize: number, view: View): Handle[] {
  const [min, max] = view;
  const places = entropyBounds(stage, length, vocabSize).map((bound): Point => [x, clamped(bound, view)]);
  if (!isByComplexity(stage)) return handlePair(stage, 'entropy', places, { axis: 1, perUnit: 1, step: 0.1, min, max });
  const perUnit = log2(Math.max(2, Math.min(length, vocabSize)));
  return handlePair(stage, 'complexity', places, {
    axis: 1,
    perUnit,
    step: 0.01,
    min: Math.floor((100 * min) / perUnit) / 100,
    max: 1,
  });
}

type Shape = Pick<Region, 'outline' | 'handles'>;

/** A stage on axes of length and entropy, with a handle midway along each edge. */
function shapeOverLengths(stage: Stage, design: SequencesDesign, top: number): Shape {
  const outline = outlineOf(stage, design, top);
  const [[shortest, lowest], [longest, highest]] = [outline[0], outline[CURVE_STEPS + 1]];
  const middle = (shortest + longest) / 2;
  const upright = uprightHandles(stage, middle, middle, design.vocab_size, [0, top]);
  if (isByComplexity(stage)) return { outline, handles: upright };
  const sides = [shortest, longest].map((length): Point => [length, (lowest + highest) / 2]);
  const sideways = handlePair(stage, 'length', sides, { axis: 0, perUnit: 1, step: 1, min: 0, max: design.seq_length });
  return { outline, handles: [...sideways, ...upright] };
}

/** A stage as a band across some rows of one length. The band has no height if the stage leaves that length out. */
function shapeOverRows(stage: Stage, design: SequencesDesign, view: View, rows: number, length: number): Shape {
  const takesLength =
    isByComplexity(stage) || (length >= (stage.min_length ?? 0) && length <= (stage.max_length ?? length));
  const handles = takesLength ? uprightHandles(stage, rows / 2, length, design.vocab_size, view) : [];
  const [low = view[0], high = view[0]] = handles.map(({ at }) => at[1]);
  const outline: Point[] = [
    [0, low],
    [rows, low],
    [rows, high],
    [0, high],
  ];
  return { outline, handles };
}

/** The length that all rows of a sample have, if they have the same. */
export function soleLengthOf(sample: Batch): number | undefined {
  const length = sample.lengthOf(0);
  return indexesUpTo(sample.rows).every((row) => sample.lengthOf(row) === length) ? length : undefined;
}

/**
 * Rows of one length would all stand on one line, so they are spread out by their number instead. Their
 * entropies are close too, so the axis then starts just below the lowest.
 */
export function stageChart(design: SequencesDesign, sample: Batch, counts: StageCounts, basis: string): ScatterChart {
  const dots = indexesUpTo(Math.min(sample.rows, MAX_POINTS));
  const meter = new RowMeter();
  const length = soleLengthOf(sample);
  const isByLength = length === undefined;
  const entropies = dots.map((row) => meter.measure(sample.tokensOf(row)).entropy);
  const pointOf = (row: number): Point => [isByLength ? sample.lengthOf(row) : row, entropies[row]];
  const top = Math.max(1, Math.ceil(log2(Math.min(design.seq_length, design.vocab_size))));
  const bottom = isByLength ? 0 : Math.max(0, Math.ceil(2 * Math.min(...entropies)) / 2 - 0.5);
  return {
    type: 'scatter',
    id: 'stages',
    title: isByLength ? 'Length and entropy' : `Entropy of rows of ${countOf(length, 'token')}`,
    reading:
      design.stages.length > 0
        ? 'Each dot is a training row, and a stage takes those inside its outline. Drag a region or its handles.'
        : 'Each dot is a training row. Add stages to pick regions of them.',
    basis: `${basis}${design.num_train > dots.length ? `; dots for ${countOf(dots.length, 'row')}` : ''}`,
    x: isByLength ? { label: 'Length', max: design.seq_length } : { label: 'Row', max: dots.length },
    y: { label: 'Entropy, in bits', min: bottom, max: top },
    points: dots.filter((row) => !counts.strays.has(row)).map(pointOf),
    strays: dots.filter((row) => counts.strays.has(row)).map(pointOf),
    regions: design.stages.map((stage, place) => ({
      name: stage.name,
      note: counts.describe(counts.taken[place]),
      tone: DISTINCT_TONES[place % DISTINCT_TONES.length],
      ...(isByLength
        ? shapeOverLengths(stage, design, top)
        : shapeOverRows(stage, design, [bottom, top], dots.length, length)),
    })),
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
