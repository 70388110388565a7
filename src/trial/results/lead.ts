/** The one sentence and the one chart that answer a design's own question. */
import type { SeriesChart } from '../../engine/analysis/charts/chart';
import { DISTINCT_TONES } from '../../engine/analysis/charts/tones';
import { PRETRAIN } from '../data/trial-data';
import { barChart, barSeries, type Lead } from './answer-charts';
import { ACCURACY_AXIS, curveOf, stepChart } from './charts';
import { editLeadOf } from './edit-lead';
import { shareEstimate } from './estimates';
import { accuracyByExposure, exposureFinding } from './exposure-results';
import { agreementChart } from './latent-charts';
import { latentFindings } from './latent-verdict';
import { ownTestsLead } from './own-tests-lead';
import { quantitiesOf } from './quantities';
import { checkpointsOf, curveName, type Result, TEST_POINTS, type TrialReport } from './report';
import { testCurves, testFindings } from './test-curve';
import { headlineOf, inferredResults, verdictOf } from './verdict';
import { describeShare, formatAccuracy, formatWithInterval, type Verdict } from './wording';

/** A task's tests that differ from its validation rows, starting with the hardest. */
function namedTests({ scores, results, sets }: TrialReport): Result[] {
  const tests = results.filter(({ set }) => scores === 'answers' && set.startsWith('test_') && !sets[set].decides);
  return tests.toSorted((a, b) => a.accuracy - b.accuracy);
}

/** For what the training data only implies or disputes, beside what it has. */
function inferenceLead(report: TrialReport): Lead | undefined {
  const inferred = report.scores === 'probes' ? inferredResults(report) : namedTests(report);
  const stated = headlineOf(report)?.results;
  if (inferred.length === 0 || !stated) return undefined;
  const [{ set, chance }] = inferred;
  const shortcut = report.scores === 'probes' ? undefined : report.sets[set].shortcut;
  const byShortcut = shortcut ? ` and the best shortcut scores ${formatAccuracy(shortcut.accuracy)}` : '';
  const usual = report.scores === 'probes' ? 'Stated facts' : report.sets[stated[0].set].label;
  const bars = [
    { label: usual, results: stated },
    ...inferred.map((result) => ({ label: report.sets[result.set].label, results: [result] })),
  ];
  const chart = barChart(report, 'What the model knows', 'Only what is above chance was learned.', bars, [
    { name: 'Accuracy', tone: 'pattern', ...barSeries(report, bars) },
    { name: 'Chance', mark: 'expected', values: bars.map(({ results }) => results[0].chance) },
  ]);
  return {
    finding: `${report.sets[set].label}: the model gets ${formatAccuracy(inferred[0].accuracy)} right, where chance is ${formatAccuracy(chance)}${byShortcut}.`,
    context: `That is ${describeShare(shareEstimate(report, [inferred[0]]))}. On the ${usual.toLowerCase()} it scores ${describeShare(shareEstimate(report, stated))}.`,
    chart,
  };
}

/** The sets that the verdict rests on during training, with the training rows beside held-out ones. */
export function progressChart(report: TrialReport): SeriesChart {
  const [{ watched, steps, stages: bands, lowestLoss }] = report.phases;
  const sets = watched.map((name) => report.sets[name]).filter(({ name, decides }) => decides || name === 'train');
  const measure = report.scores === 'tokens' ? 'loss' : 'accuracy';
  const judged = sets.find(({ decides }) => decides);
  const lines = sets.map(({ name, label, decides }, place) => ({
    name: label,
    mark: 'line' as const,
    tone: decides ? DISTINCT_TONES[place - sets.indexOf(judged ?? sets[0])] : ('plain' as const),
    ...curveOf(report, curveName(PRETRAIN, measure, name)),
  }));
  const baselines =
    measure === 'loss'
      ? [{ name: 'Lowest loss', points: lowestLoss }]
      : [
          { name: 'Chance', points: judged?.chance },
          { name: 'Best shortcut', tone: 'shortcut' as const, points: judged?.shortcut?.accuracy },
        ];
  const runs = report.runs?.length ?? 1;
  const caption = {
    id: 'trial-answer',
    title: `${measure === 'loss' ? 'Loss' : 'Accuracy'} during training`,
    reading: sets.some(({ decides }) => !decides)
      ? 'A gap between the training rows and the held-out ones is memory, and not the rule.'
      : 'Only what is above the baselines was learned.',
    basis: runs > 1 ? `Mean of ${runs} runs, each from a sample` : 'From a sample',
    y: measure === 'loss' ? { label: 'Nats for each token' } : ACCURACY_AXIS,
    bands,
  };
  const expected = baselines.map((baseline) => ({ ...baseline, mark: 'expected' as const }));
  return stepChart(caption, checkpointsOf(steps, TEST_POINTS), [...lines, ...expected]);
}

/** What a latent decides. Its samples come in groups, so only several runs give it an interval. */
function latentLead(report: TrialReport): Verdict | undefined {
  const [first] = latentFindings(report);
  const estimate = quantitiesOf(report).find(({ id }) => id === 'secret' || id === 'shared')?.estimate;
  if (!first || !estimate?.interval) return first;
  return {
    ...first,
    context: `${first.context} Over ${estimate.byRun.length} runs, the first of those is ${formatWithInterval(estimate)}.`,
  };
}

/** Joins a label such as "By length:" and its numbers into one sentence. */
const asSentence = ({ finding, context }: Verdict): Verdict => {
  const [numbers, ...rest] = context.split(/(?<=\.) /);
  return { finding: `${finding} ${numbers}`, context: rest.join(' ') };
};

/** It is undefined until the design's question has an answer, which for a design with edits is after the first. */
export function leadOf(report: TrialReport): Lead | undefined {
  const [verdict, ofEdit] = [verdictOf(report), editLeadOf(report)];
  if (ofEdit || !verdict || (report.phases.length > 1 && !report.isOver)) return ofEdit;
  const [byExposure] = exposureFinding(report);
  if (byExposure) return { ...asSentence(byExposure), chart: accuracyByExposure(report)[0] };
  const [byTest] = testFindings(report, report.scores);
  if (byTest)
    return { ...asSentence(byTest), chart: testCurves([{ name: 'The model', scored: report }], report.scores)[0] };
  return (
    ownTestsLead(report) ??
    inferenceLead(report) ?? {
      ...(latentLead(report) ?? verdict),
      chart: agreementChart(report) ?? progressChart(report),
    }
  );
}
