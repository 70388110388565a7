/** The answer of a task that brings tests of its own: what the model scores on each of them, and when it got there. */
import type { SetOutline } from '../../engine/analysis/baselines/test-sets';
import { DISTINCT_TONES } from '../../engine/analysis/charts/tones';
import { listOf } from '../../engine/settings/message-text';
import { formatCount } from '../../engine/settings/numbers';
import { PRETRAIN } from '../data/trial-data';
import type { Lead } from './answer-charts';
import { ACCURACY_AXIS, type Curve, curveOf, stepChart } from './charts';
import { shareEstimate } from './estimates';
import { stepOfReaching } from './exposures';
import { checkpointsOf, curveName, type Result, type Scored, TEST_POINTS, type TrialReport } from './report';
import { formatAccuracy, formatWithInterval } from './wording';

/** A test counts as learned from this share of what a perfect model scores. */
const LEARNED = 0.9;
/** The best of many rules gets about this far above chance by luck alone. */
const NEAR_CHANCE = 0.05;

export const ownTestResults = ({ results, sets }: Scored): Result[] => results.filter(({ set }) => sets[set].ownTest);

/** What a score on a test is to be compared with, as the end of a sentence. */
export function describeYardsticks({ chance, shortcut, ceiling }: SetOutline): string {
  return listOf([
    `chance is ${formatAccuracy(chance)}`,
    ...(shortcut ? [`the best shortcut scores ${formatAccuracy(shortcut.accuracy)}`] : []),
    ...(ceiling ? [`a perfect model scores ${formatAccuracy(ceiling)}`] : []),
  ]);
}

function describeTest(report: TrialReport, test: SetOutline): string {
  const level = LEARNED * (test.ceiling ?? 1);
  const step = stepOfReaching(report, [test.name], level);
  const when = step === undefined ? '' : ` The model reached ${formatAccuracy(level)} by step ${formatCount(step)}.`;
  return `On the ${test.label.toLowerCase()}, ${describeYardsticks(test)}.${when}`;
}

interface Yardstick {
  readonly name: string;
  /** Its level for the same test in any variant of a sweep. */
  levelOf(test: SetOutline): number | undefined;
}

/** The one level that a chart draws beside a test's accuracy: its ceiling if it has one, or else the score to beat. */
export function yardstickOf({ label, chance, shortcut, ceiling }: SetOutline): Yardstick {
  const test = label.toLowerCase();
  if (ceiling) return { name: `Perfect model, ${test}`, levelOf: (own) => own.ceiling };
  if (shortcut && shortcut.accuracy > chance + NEAR_CHANCE)
    return { name: `Best shortcut, ${test}`, levelOf: (own) => own.shortcut?.accuracy };
  return { name: `Chance, ${test}`, levelOf: (own) => own.chance };
}

function curvesOfTest(report: TrialReport, test: SetOutline, place: number): Curve[] {
  const tone = DISTINCT_TONES[place % DISTINCT_TONES.length];
  const { name, levelOf } = yardstickOf(test);
  return [
    { name: test.label, mark: 'line', tone, ...curveOf(report, curveName(PRETRAIN, 'accuracy', test.name)) },
    { name, mark: 'expected', tone, points: levelOf(test) },
  ];
}

/** It is undefined for a design without such tests, and until they have results. */
export function ownTestsLead(report: TrialReport): Lead | undefined {
  const results = ownTestResults(report);
  if (results.length === 0) return undefined;
  const tests = results.map(({ set }) => report.sets[set]);
  const scores = results.map(
    (result, place) =>
      `${formatWithInterval(shareEstimate(report, [result]))} on the ${tests[place].label.toLowerCase()}`,
  );
  const [{ steps, stages: bands }] = report.phases;
  const runs = report.runs?.length ?? 1;
  const caption = {
    id: 'trial-answer',
    title: 'Accuracy on each test during training',
    reading: 'Each test can be passed in only one way, so the curves show which way the model learns, and when.',
    basis: runs > 1 ? `Mean of ${runs} runs, each from a sample` : 'From a sample',
    y: ACCURACY_AXIS,
    bands,
  };
  const curves = tests.flatMap((test, place) => curvesOfTest(report, test, place));
  return {
    finding: `The model scores ${listOf(scores)}.`,
    context: tests.map((test) => describeTest(report, test)).join(' '),
    chart: stepChart(caption, checkpointsOf(steps, TEST_POINTS), curves),
  };
}
