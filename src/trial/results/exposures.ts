/** How often a trial's model met each fact: in the whole run, and until it had learned them. */
import { sumOf } from '../../engine/arithmetic/sum';
import type { FactsDataset } from '../../engine/facts/dataset';
import { countOf, formatCount, formatDecimal, formatPercent } from '../../engine/settings/numbers';
import { type CorpusOutline, PRETRAIN } from '../data/trial-data';
import { curveName, passesOf, type TrialReport } from './report';

/** An exposure is any sentence that gives a fact: a statement in either direction, or a question with its answer. */
export function corpusOutline({ counts, exposure }: FactsDataset, passesPerStep: number): CorpusOutline {
  const [{ repeats }, ...rarer] = exposure.seen.tiers;
  return {
    passesPerStep,
    exposures: counts.sentences / counts.facts,
    questions: counts.questions / counts.facts,
    isEven: rarer.length === 0 && counts.sentences === repeats * counts.facts,
  };
}

function formatExposures(count: number): string {
  const rounded = count < 10 ? formatDecimal(count, 2) : formatCount(count);
  return `${rounded} ${rounded === '1' ? 'exposure' : 'exposures'}`;
}

/** The length of pretraining, such as "20 exposures each". */
export function describeRun(report: TrialReport): string {
  if (!report.corpus) return countOf(report.phases[0].stepsDone, 'step');
  const { exposures, isEven } = report.corpus;
  return `${formatExposures(passesOf(report) * exposures)} ${isEven ? 'each' : 'on average'}`;
}

/** Says what share of the exposures are questions, if the corpus has any. */
export function describeQuestions({ corpus }: TrialReport): string | undefined {
  if (!corpus?.questions) return undefined;
  return `Questions are ${formatPercent(corpus.questions / corpus.exposures, 2)} of the exposures.`;
}

/** The first tested step from which the mean accuracy on some sets stays at a level. Undefined if it ends below that. */
export function stepOfReaching(report: TrialReport, sets: readonly string[], level: number): number | undefined {
  const curves = sets.map((set) => report.curves[curveName(PRETRAIN, 'accuracy', set)] ?? []);
  const weights = sets.map((set) => report.sets[set].rows);
  const rows = sumOf(weights);
  const rightAt = (point: number): number => sumOf(curves, (curve, n) => weights[n] * curve[point][1]);
  const lastBelow = curves[0].findLastIndex((_, point) => rightAt(point) / rows < level);
  return curves[0].at(lastBelow + 1)?.[0];
}

/** When the facts of some sets were learned, which may be long before the run ended. Undefined if they were not. */
export function describeLearningTime(report: TrialReport, sets: readonly string[], level: number): string | undefined {
  const { corpus, phases } = report;
  const step = corpus && stepOfReaching(report, sets, level);
  if (!corpus || step === undefined) return undefined;
  if (step === phases[0].stepsDone) return `It reached ${formatPercent(level)} only in its last test.`;
  const exposures = formatExposures(step * corpus.passesPerStep * corpus.exposures);
  return `It reached ${formatPercent(level)} within ${exposures}, by step ${formatCount(step)}.`;
}

/** Says so if held-out rows of a task were learned long after the training rows, as in grokking. */
export function describeDelay(report: TrialReport, heldOut: string, level: number): string | undefined {
  if (report.scores !== 'answers') return undefined;
  const [memorised, learned] = ['train', heldOut].map((set) => stepOfReaching(report, [set], level));
  if (memorised === undefined || learned === undefined || learned < 2 * memorised) return undefined;
  return `The training rows reached ${formatPercent(level)} by step ${formatCount(memorised)}, and the held-out ones only by step ${formatCount(learned)}.`;
}
