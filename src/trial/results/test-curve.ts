/** The chart and the finding of what a model scores on test splits that differ in one setting. */

import type { ScoredUnit, SetOutline } from '../../engine/analysis/baselines/test-sets';
import type { Series, SeriesChart } from '../../engine/analysis/charts/chart';
import type { Tone } from '../../engine/analysis/charts/tones';
import { formatCount, formatDecimal } from '../../engine/settings/numbers';
import { PRETRAIN } from '../data/trial-data';
import { ACCURACY_AXIS, RUN_TONES, SCORED_TONE } from './charts';
import { resultOf, type Scored } from './report';
import { formatWithInterval, type Verdict } from './wording';

type Test = SetOutline & Required<Pick<SetOutline, 'at'>>;

export interface NamedScores {
  readonly name: string;
  readonly scored: Scored;
  /** Whether the scores come from an opened file. */
  readonly isOpened?: boolean;
  readonly tone?: Tone;
}

function testsOf(scored: Scored): Test[] {
  return Object.values(scored.sets)
    .filter((set): set is Test => set.at !== undefined && resultOf(scored, PRETRAIN, set.name) !== undefined)
    .sort((a, b) => a.at.value - b.at.value);
}

const formatValue = (value: number): string => (Number.isInteger(value) ? formatCount(value) : String(value));

function describeTraining({ at: { trained } }: Test): string {
  return `Training had ${[...new Set(trained)].map(formatValue).join(' to ')}.`;
}

/**
 * The tests and their baselines are those of the first model. Another model gets a point wherever it has a test with
 * the same value.
 */
export function testCurves(models: readonly NamedScores[], scores: ScoredUnit): SeriesChart[] {
  const tests = testsOf(models[0].scored);
  if (tests.length < 2) return [];
  const [{ at }] = tests;
  const key = scores === 'tokens' ? 'loss' : 'accuracy';
  const values = tests.map((test) => test.at.value);
  const lines = models.map(({ name, scored, isOpened, tone }, place): Series => {
    const results = tests.map((test) => {
      const own = scored.sets[test.name]?.at;
      return own?.axis === at.axis && own.value === test.at.value ? resultOf(scored, PRETRAIN, test.name) : undefined;
    });
    return {
      name,
      mark: 'line',
      tone: tone ?? (isOpened ? SCORED_TONE : RUN_TONES[place]),
      values: results.map((result) => result?.[key] ?? null),
      intervals: key === 'accuracy' ? results.map((result) => result?.interval ?? null) : undefined,
    };
  });
  const baselines: Series[] = [
    { name: 'Chance', mark: 'expected', values: tests.map(({ chance }) => chance) },
    {
      name: 'Best shortcut',
      mark: 'expected',
      tone: 'shortcut',
      values: tests.map(({ shortcut }) => shortcut?.accuracy ?? null),
    },
  ];
  return [
    {
      type: 'series',
      id: 'trial-tests',
      title: `${key === 'loss' ? 'Loss' : 'Accuracy'} by ${at.axis.toLowerCase()}`,
      reading: `Each point is a test split. ${describeTraining(tests[0])}`,
      basis: 'From the first rows of each test',
      x:
        new Set(values).size === values.length
          ? { label: at.axis, values, scale: 'linear' }
          : { label: 'Test', values: tests.map(({ label }) => label) },
      y: key === 'loss' ? { label: 'Nats for each token' } : ACCURACY_AXIS,
      series: [
        ...lines.filter((line) => line.values.some((value) => value !== null)),
        ...(key === 'loss' ? [] : baselines),
      ],
    },
  ];
}

export function testFindings(scored: Scored, scores: ScoredUnit): Verdict[] {
  const tests = testsOf(scored);
  if (tests.length < 2) return [];
  const parts = tests.map(({ name, at }) => {
    const { accuracy = 0, interval, loss = 0 } = resultOf(scored, PRETRAIN, name) ?? {};
    return `${scores === 'tokens' ? `${formatDecimal(loss)} nats` : formatWithInterval({ value: accuracy, interval })} at ${formatValue(at.value)}`;
  });
  return [
    { finding: `By ${tests[0].at.axis.toLowerCase()}:`, context: `${parts.join('; ')}. ${describeTraining(tests[0])}` },
  ];
}
