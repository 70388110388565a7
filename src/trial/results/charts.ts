/** The learning curves of one or more trials, as plain chart data. */

import type { Point, Series, SeriesChart } from '../../engine/analysis/charts/chart';
import type { Tone } from '../../engine/analysis/charts/tones';
import { sumOf } from '../../engine/arithmetic/sum';
import type { Fate } from '../../engine/edits/groups';
import { countOf } from '../../engine/settings/numbers';
import { PRETRAIN } from '../data/trial-data';
import { HELD_OUT_CAVEAT, hasHeldOutWordings } from './held-out-wordings';
import {
  checkpointsOf,
  curveName,
  LOSS_POINTS,
  type PhaseReport,
  resultOf,
  type Scored,
  TEST_POINTS,
  type TrialReport,
} from './report';

export const LOSS_BASIS = 'Mean over the steps since the point before';

export interface NamedReport {
  readonly name: string;
  readonly report: TrialReport;
  /** By default, a run's colour follows from its place in the list. */
  readonly tone?: Tone;
}

/** The colour of each run, starting with the latest. */
export const RUN_TONES: readonly Tone[] = ['pattern', 'noise', 'theme', 'control', 'plain'];

/** The colour of a model whose results were opened from a file. */
export const SCORED_TONE: Tone = 'plain';

const FATES: readonly [Fate, string, Tone][] = [
  ['taught', 'Taught', 'pattern'],
  ['follows', 'Should follow', 'noise'],
  ['survives', 'Should survive', 'theme'],
  ['replaced', 'Should be lost', 'control'],
];

export interface Curve extends Omit<Series, 'values' | 'runs'> {
  /** The points of the curve, or one number for a horizontal line. */
  readonly points: readonly Point[] | number | undefined;
  /** The single runs, of which the curve is the mean. */
  readonly runs?: readonly (readonly Point[])[];
}

/** A curve of a report, with the same curve of each run behind it, also of those that are still under way. */
export function curveOf(
  { curves, runs = [], liveCurves = [] }: TrialReport,
  name: string,
): Pick<Curve, 'points' | 'runs'> {
  const each = [...runs.map((run) => run.curves), ...liveCurves].map((own) => own[name] ?? []);
  return { points: curves[name], runs: each.length > 0 ? each : undefined };
}

type Caption = Pick<SeriesChart, 'id' | 'title' | 'reading' | 'basis' | 'y' | 'bands'>;

/**
 * A chart of curves over training steps. The axis has every step that will get a point, so that it stands still while
 * the curves grow.
 */
export function stepChart(caption: Caption, planned: readonly number[], curves: readonly Curve[]): SeriesChart {
  const reached = curves.flatMap(({ points }) => (typeof points === 'object' ? points.map(([step]) => step) : []));
  const steps = [...new Set([0, ...planned, ...reached])].sort((a, b) => a - b);
  const valuesOf = (points: readonly Point[] | number): Series['values'] => {
    const byStep = new Map(typeof points === 'number' ? steps.map((step) => [step, points]) : points);
    return steps.map((step) => byStep.get(step) ?? null);
  };
  const series = curves.flatMap(({ points, runs, ...curve }) =>
    points === undefined ? [] : [{ ...curve, values: valuesOf(points), runs: runs?.map(valuesOf) }],
  );
  return { ...caption, type: 'series', x: { label: 'Step', values: steps, scale: 'linear' }, series };
}

function curvesOf(runs: readonly NamedReport[], name: string): Curve[] {
  return runs.map(({ name: run, report, tone }, place) => ({
    name: run,
    mark: 'line',
    tone: tone ?? RUN_TONES[place],
    ...curveOf(report, name),
  }));
}

export const ACCURACY_AXIS = { label: 'Accuracy', percent: true, max: 1 };

/**
 * The charts of loss and accuracy. `runs` starts with the latest run, which supplies the sets, baselines and stages.
 * `other` is another model of the same design, to compare with.
 */
export function learningCharts(
  runs: readonly NamedReport[],
  other?: Scored & { readonly name: string },
): SeriesChart[] {
  const [{ report }] = runs;
  const [{ steps, stages: bands, lowestLoss, watched }] = report.phases;
  const hasLatent = runs.some((run) => run.report.plan.schedules);
  const mostSets = Math.floor((RUN_TONES.length - 1) / (hasLatent ? 2 : 1));
  const heldOut =
    runs.length === 1 ? watched.filter((set) => report.scores !== 'probes' && set !== 'train').slice(0, mostSets) : [];
  const tested = heldOut.flatMap((set) => {
    const { label } = report.sets[set];
    const names = hasLatent ? { elbo: `${label}, ELBO`, loss: `${label}, from the prior` } : { loss: label };
    return Object.entries(names).map(([measure, name]) => ({
      name,
      ...curveOf(report, curveName(PRETRAIN, measure, set)),
    }));
  });
  const spareTones = RUN_TONES.filter((tone) => tone !== (runs[0].tone ?? RUN_TONES[0]));
  const floor =
    report.scores === 'probes'
      ? 'No model can predict which subject comes next, so the lowest loss is above 0.'
      : 'Only a model that has memorised its rows gets below the lowest loss.';
  const loss = stepChart(
    {
      id: 'trial-loss',
      title: 'Loss',
      reading: hasLatent
        ? "A Free Transformer's training curve is its negative ELBO, which pays for all that the latent tells."
        : floor,
      basis: LOSS_BASIS,
      // A corpus's lowest loss is just under most of the curve and far under its start, so a log scale suits it.
      y: { label: 'Nats for each scored token', log: report.scores === 'probes' && Boolean(lowestLoss) },
      bands,
    },
    checkpointsOf(steps, LOSS_POINTS),
    [
      ...curvesOf(runs, 'train_loss').map((curve) => (runs.length === 1 ? { ...curve, name: 'Training' } : curve)),
      ...tested.map((curve, place): Curve => ({ ...curve, mark: 'line', tone: spareTones[place] })),
      { name: 'Lowest loss', mark: 'expected', points: lowestLoss },
    ],
  );
  const accuracies = watched
    .filter((set) => !report.sets[set].band)
    .map((set) => {
      const { label, chance, shortcut } = report.sets[set];
      const result = resultOf(report, PRETRAIN, set);
      const baseline = shortcut ? `the best shortcut (${shortcut.name})` : 'chance';
      const caption = {
        id: `trial-accuracy-${set}`,
        title: `Accuracy: ${label.toLowerCase()}`,
        reading: hasHeldOutWordings([report.sets[set]])
          ? HELD_OUT_CAVEAT
          : `Only what is above ${baseline} was learned.`,
        basis: result ? `From a sample; the last point from ${countOf(result.rows, 'row')}` : 'From a sample',
        y: ACCURACY_AXIS,
        bands,
      };
      return stepChart(caption, checkpointsOf(steps, TEST_POINTS), [
        ...curvesOf(runs, curveName(PRETRAIN, 'accuracy', set)),
        {
          name: other?.name ?? '',
          mark: 'line',
          tone: SCORED_TONE,
          points: other && resultOf(other, PRETRAIN, set)?.accuracy,
        },
        { name: 'Chance', mark: 'expected', points: chance },
        { name: 'Best shortcut', mark: 'expected', tone: 'shortcut', points: shortcut?.accuracy },
      ]);
    });
  return [loss, ...accuracies];
}

/**
 * Accuracy during an edit, with one curve for each fate. A curve is the mean of its groups, weighted by their probes.
 */
export function editChart(report: TrialReport, phase: PhaseReport): SeriesChart {
  const curves = FATES.filter(([fate]) =>
    phase.unlearns ? fate === 'survives' || fate === 'replaced' : fate !== 'replaced',
  ).map(([fate, name, tone]): Curve => {
    const sets = phase.watched.map((set) => report.sets[set]).filter((set) => set.fate === fate);
    const probes = sumOf(sets, ({ rows }) => rows);
    const pointsOf = (run: Pick<TrialReport, 'results' | 'curves'>): Point[] => {
      const means = new Map<number, number>();
      for (const set of sets) {
        const startsFrom = resultOf(run, phase.name, set.name)?.starts_from ?? PRETRAIN;
        const start: Point = [0, resultOf(run, startsFrom, set.name)?.accuracy ?? 0];
        for (const [step, accuracy] of [start, ...(run.curves[curveName(phase.name, 'accuracy', set.name)] ?? [])])
          means.set(step, (means.get(step) ?? 0) + (accuracy * set.rows) / probes);
      }
      return Array.from(means, ([step, mean]): Point => [step, Math.min(1, mean)]);
    };
    return {
      name,
      mark: 'line',
      tone,
      points: sets.length > 0 ? pointsOf(report) : undefined,
      runs: report.runs?.map(pointsOf),
    };
  });
  const caption = {
    id: `trial-edit-${report.phases.findIndex(({ name }) => name === phase.name)}`,
    title: 'Accuracy during the edit',
    reading: 'Step 0 is the model before the edit. Facts that should follow or survive are never trained on.',
    basis: 'From a sample of each group',
    y: ACCURACY_AXIS,
  };
  return stepChart(caption, checkpointsOf(phase.steps, TEST_POINTS), curves);
}
