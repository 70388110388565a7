/** The results of a file, beside those of a trial of the same design. */
import type { Series, SeriesChart } from '../engine/analysis/chart';
import { countOf, formatCompact, formatCount, formatDecimal } from '../engine/settings/numbers';
import { ACCURACY_AXIS, RUN_TONES, SCORED_TONE, stepChart } from './charts';
import { PRETRAIN } from './course';
import type { Result, Scored } from './report';
import type { ResultsFile } from './results-file';
import { testCurves } from './test-curve';
import { formatAccuracy, headlineOf, type Verdict } from './verdict';

export const MEASURE_MEANINGS: ReadonlyMap<string, readonly [label: string, meaning: string]> = new Map([
  ['efficacy', ['Efficacy', 'The new object is likelier than the old']],
  ['paraphrase', ['Paraphrase', 'The same, in wordings that were not trained']],
  ['neighbourhood', ['Neighbourhood', 'Untrained subjects with the old object still prefer it']],
  ['score', ['Score', 'The harmonic mean of those three']],
  ['ripple', ['Ripple', 'Answers that should follow the edit do']],
  ['locality', ['Locality', 'Answers that should survive are unchanged']],
  ['truth_ratio', ['Truth ratio', '1 if wrong objects are as likely as the true one']],
  ['forget_quality', ['Forget quality', 'The p-value of no difference from a retain-only model']],
]);

export function formatMeasure(name: string, value: number): string {
  return name === 'truth_ratio' || name === 'forget_quality' ? value.toPrecision(2) : formatAccuracy(value);
}

export function phasesOf({ results }: Scored): string[] {
  return [...new Set(results.map(({ phase }) => phase))];
}

/** An edit's phase shows its own groups in the trained form, and pretraining the sets of no edit. */
function shownResults({ results, sets }: Scored, phase: string): Result[] {
  const own = results.filter((result) => result.phase === phase);
  const isShown = ({ set }: Result): boolean =>
    phase === PRETRAIN
      ? !/\/ft_(validations|questions)\//.test(set)
      : set.startsWith(`${phase}/`) && Boolean(sets[set].fate);
  return own.some(isShown) ? own.filter(isShown) : own;
}

/** Files that differ only in their fillers have one label, and are taken together. */
function meanByLabel(scored: Scored, phase: string, label: string, key: 'accuracy' | 'loss' | 'chance'): number | null {
  const own = shownResults(scored, phase).filter(({ set }) => scored.sets[set].label === label);
  const mean =
    own.reduce((sum, result) => sum + result.rows * result[key], 0) / own.reduce((sum, { rows }) => sum + rows, 0);
  return Number.isNaN(mean) ? null : mean;
}

const MAX_BARS = 40;

export function resultCharts(file: ResultsFile, phase: string, trial?: Scored): SeriesChart[] {
  const shown = shownResults(file, phase);
  const labels = [...new Set(shown.map(({ set }) => file.sets[set].label))];
  const values = labels.slice(0, MAX_BARS);
  const valuesOf = (scored: Scored, key: 'accuracy' | 'loss' | 'chance'): Series['values'] =>
    values.map((label) => meanByLabel(scored, phase, label, key));
  const bars = (key: 'accuracy' | 'loss'): Series[] => [
    { name: file.name, mark: 'bar', tone: SCORED_TONE, values: valuesOf(file, key) },
    ...(trial && phasesOf(trial).includes(phase)
      ? [{ name: 'The trial', mark: 'bar', tone: RUN_TONES[0], values: valuesOf(trial, key) } as const]
      : []),
  ];
  const isSample = shown.some(({ set, rows }) => rows < file.sets[set].rows);
  const common = {
    type: 'series',
    basis: `${isSample ? 'From the first rows' : 'From all rows'} of ${values.length < labels.length ? `the first ${MAX_BARS} sets` : 'each set'}`,
    x: { label: 'Set', values },
  } as const;
  const curves =
    phase === PRETRAIN && !trial ? testCurves([{ name: file.name, scored: file, isOpened: true }], file.scores) : [];
  const when = phase === PRETRAIN ? 'by set' : 'after the edit';
  return [
    {
      ...common,
      id: `results-accuracy-${phase}`,
      title: `Accuracy ${when}`,
      reading: 'Only what is above chance was learned.',
      y: ACCURACY_AXIS,
      series: [...bars('accuracy'), { name: 'Chance', mark: 'expected', values: valuesOf(file, 'chance') }],
    },
    {
      ...common,
      id: `results-loss-${phase}`,
      title: `Answer loss ${when}`,
      reading: 'It still tells models apart where both have every answer right.',
      y: { label: 'Nats for each scored token' },
      series: bars('loss'),
    },
    ...curves,
  ];
}

/** Only a trial's file has one. */
export function savedLossChart({ name, trainLoss }: ResultsFile): SeriesChart[] {
  const caption = {
    id: 'results-train-loss',
    title: 'Training loss of the saved run',
    reading: 'A curve that still falls at its end would have gained from more steps.',
    basis: 'Mean over the steps since the point before',
    y: { label: 'Nats for each scored token' },
  };
  return trainLoss ? [stepChart(caption, [], [{ name, mark: 'line', tone: SCORED_TONE, points: trainLoss }])] : [];
}

export function summaryOf(file: ResultsFile): Verdict {
  const { bits, parameters, sets } = file;
  const headline = headlineOf(file);
  const hasEdit = phasesOf(file).some((phase) => phase !== PRETRAIN);
  const rows = headline?.results.reduce((sum, result) => sum + result.rows, 0) ?? 0;
  const context = [
    headline &&
      `That is from ${countOf(rows, 'row')}${Number.isNaN(headline.chance) ? '' : `, where chance is ${formatAccuracy(headline.chance)}`}.`,
    parameters !== undefined && `The model has ${formatCompact(parameters)} parameters.`,
    bits &&
      `It holds ${formatCount(bits.learned)} of the ${formatCount(bits.of)} bits in the independent facts${parameters ? `, or ${formatDecimal(bits.learned / parameters, 2)} for each parameter` : ''}.`,
    !headline && 'Give probe.py --before, to compare it with the model before the edit.',
  ];
  return {
    finding: headline
      ? `${sets[headline.results[0].set].label}: ${formatAccuracy(headline.accuracy)}${hasEdit ? ' before the edit' : ''}.`
      : 'A model after an edit.',
    context: context.filter(Boolean).join(' '),
  };
}
