/** A trial's results in plain words, which say no more than was measured. */

import type { Shortcut } from '../../engine/analysis/baselines/shortcuts';
import type { ScoredUnit, SetOutline } from '../../engine/analysis/baselines/test-sets';
import { sumOf } from '../../engine/arithmetic/sum';
import type { Fate } from '../../engine/edits/groups';
import { listOf } from '../../engine/settings/message-text';
import { countOf, formatCount, formatDecimal } from '../../engine/settings/numbers';
import { PRETRAIN } from '../data/trial-data';
import type { LearnedBits } from '../training/scoring';
import { describeLearningTime, describeQuestions, describeRun } from './exposures';
import { type PhaseReport, type Result, resultOf, type Scored, type TrialReport } from './report';

const LEARNED = 0.9;
/** A control group that loses less than this is not said to be broken. */
const TOLERATED_LOSS = 0.02;
const CAVEAT = 'That is one short run of a tiny model, and no proof of what a larger one would learn.';

/** Formats an accuracy as a percentage, without ever rounding it to 100% or 0%. */
export function formatAccuracy(share: number): string {
  const percent = 100 * share;
  if (percent > 99 && percent < 100) return `${Math.floor(10 * percent) / 10}%`;
  return percent > 0 && percent < 1 ? `${formatDecimal(percent, 1)}%` : `${Math.round(percent)}%`;
}

const rowsOf = (results: readonly Result[]): number => sumOf(results, ({ rows }) => rows);

function meanOf(results: readonly Result[], key: 'accuracy' | 'chance' | 'loss'): number {
  return sumOf(results, (result) => result.rows * result[key]) / rowsOf(results);
}

/** Pretraining's results on the sets that the verdict rests on, taken together. */
export function headlineOf(
  report: Scored,
): (Pick<Result, 'accuracy' | 'chance' | 'loss'> & { results: Result[] }) | undefined {
  const all = report.results.filter(({ phase }) => phase === PRETRAIN);
  const deciding = all.filter(({ set }) => report.sets[set].decides);
  const results = deciding.length > 0 ? deciding : all.slice(0, 1);
  if (results.length === 0) return undefined;
  return {
    results,
    accuracy: meanOf(results, 'accuracy'),
    chance: meanOf(results, 'chance'),
    loss: meanOf(results, 'loss'),
  };
}

/** A clause on the disputed facts, or '' if there are none. They are the hard ones, and a mean would hide them. */
export function disputedClause({ results, sets }: Scored): string {
  const disputed = results.find(({ phase, set }) => phase === PRETRAIN && sets[set].disputed);
  return disputed ? `, and ${formatAccuracy(disputed.accuracy)} of the disputed ones` : '';
}

/** Probes have only one shortcut. The name of a task's best one can be long, so it comes last. */
function shortcutClause({ name, accuracy }: Shortcut, scores: ScoredUnit): string {
  const score = formatAccuracy(accuracy);
  return scores === 'probes' ? `, and ${name} scores ${score}` : `, and the best shortcut scores ${score} (${name})`;
}

export interface Verdict {
  readonly finding: string;
  /** The baselines and caveats that the finding should be read with. */
  readonly context: string;
}

export function verdictOf(report: TrialReport): Verdict | undefined {
  const headline = headlineOf(report);
  if (!headline) return undefined;
  const { results, accuracy, chance, loss } = headline;
  const [{ steps, stepsDone, lowestLoss }] = report.phases;
  const { label, shortcut } = report.sets[results[0].set];
  const [{ elbo }] = results;
  const isSample = results.some(({ set, rows }) => rows < report.sets[set].rows);
  const rowsClause = `on ${isSample ? `${formatCount(rowsOf(results))} ` : 'the '}${label.toLowerCase()} after ${countOf(stepsDone, 'step')}`;
  const disputed = disputedClause(report);
  const finding = {
    probes: `Learned ${formatAccuracy(accuracy)} of ${isSample ? 'a sample of ' : ''}the facts${disputed && `${disputed},`} in a run of ${describeRun(report)}.`,
    answers: `Gave ${formatAccuracy(accuracy)} of the answers ${rowsClause}.`,
    tokens: `Reached a loss of ${elbo === undefined ? formatDecimal(loss) : `at most ${formatDecimal(Math.min(elbo, loss))}`} nats ${rowsClause}.`,
  }[report.scores];

  const floor = lowestLoss === undefined ? 'is not known' : `is ${formatDecimal(lowestLoss)}`;
  const against =
    report.scores === 'tokens'
      ? `The lowest possible ${floor}. It predicts ${formatAccuracy(accuracy)} of the tokens, and chance is ${formatAccuracy(chance)}.`
      : `Chance is ${formatAccuracy(chance)}${shortcut && results.length === 1 ? shortcutClause(shortcut, report.scores) : ''}.`;
  const context = [
    stepsDone < steps && `It was stopped before its ${countOf(steps, 'step')}.`,
    elbo !== undefined &&
      `The negative ELBO is ${formatDecimal(elbo)}, and with the latent from the prior the loss is ${formatDecimal(loss)}.`,
    describeLearningTime(
      report,
      results.map(({ set }) => set),
      LEARNED,
    ),
    describeQuestions(report),
    against,
    report.bits && describeBits(report.bits, report.plan.parameters),
    report.scores !== 'probes' && results[0].set === 'train' && 'No rows were held out, so this may be memory.',
    (report.scores === 'tokens' || accuracy < LEARNED) && CAVEAT,
  ];
  return { finding, context: context.filter(Boolean).join(' ') };
}

export interface GroupChange {
  readonly set: SetOutline;
  readonly before: Result;
  readonly after: Result;
}

export interface EditOutcome {
  /** Whether the edit took, whether it rippled, and what broke. */
  readonly findings: readonly Verdict[];
  readonly groups: readonly GroupChange[];
}

const rightIn = (results: readonly Result[]): number =>
  Math.round(sumOf(results, ({ rows, accuracy }) => rows * accuracy));

function tallyOf(groups: readonly GroupChange[]): { before: number; after: number; rows: number; text: string } {
  const [before, after] = (['before', 'after'] as const).map((time) => rightIn(groups.map((group) => group[time])));
  const rows = rowsOf(groups.map((group) => group.after));
  return {
    before,
    after,
    rows,
    text: `${formatCount(after)} of ${formatCount(rows)}, from ${formatCount(before)} before`,
  };
}

function took(taught: readonly GroupChange[]): Verdict {
  const { before, after, rows, text } = tallyOf(taught);
  const verb = after >= LEARNED * rows ? 'took' : after > before ? 'took in part' : 'did not take';
  return { finding: `The edit ${verb}.`, context: `Edited facts with their new answer: ${text}.` };
}

function rippled(following: readonly GroupChange[]): Verdict {
  const { before, after, rows, text } = tallyOf(following);
  const verb = after <= before ? 'did not ripple' : after >= LEARNED * rows ? 'rippled' : 'rippled in part';
  return { finding: `It ${verb}.`, context: `Facts that should follow and have their new answer: ${text}.` };
}

function broke(surviving: readonly GroupChange[]): Verdict {
  const broken = surviving
    .filter(({ before, after }) => before.accuracy - after.accuracy > TOLERATED_LOSS)
    .map(
      ({ set, before, after }) =>
        `${set.label.toLowerCase()} (${formatAccuracy(before.accuracy)} to ${formatAccuracy(after.accuracy)} of ${formatCount(after.rows)})`,
    );
  return broken.length > 0
    ? { finding: 'It broke other facts.', context: `Accuracy fell on ${listOf(broken)}.` }
    : {
        finding: 'Little or nothing broke.',
        context: `No group of unchanged facts lost more than ${100 * TOLERATED_LOSS} points.`,
      };
}

/** The findings of an edit that changes no fact, and teaches questions about some of the subjects. */
function questionFindings(taught: readonly GroupChange[], untaught: readonly GroupChange[]): Verdict[] {
  const [own, others] = [tallyOf(taught), tallyOf(untaught)];
  const isLearned = own.after >= LEARNED * own.rows;
  return [
    {
      finding: `The taught questions were ${isLearned ? '' : 'not all '}learned.`,
      context: `Right answers: ${own.text}.`,
    },
    {
      finding: `It answers ${formatAccuracy(others.after / others.rows)} of the questions about the other subjects.`,
      context: `Right answers: ${others.text}. Chance is ${formatAccuracy(untaught[0].set.chance)}.`,
    },
  ];
}

/** Whether a result is that of an edit's model on the edit's own probes. `censored` only repeats `edited`. */
export function isOwnGroup({ phase, set }: Result, edit: string): boolean {
  return phase === edit && set.startsWith(`${edit}/`) && !set.includes('/censored_');
}

/** What an edit did to each group of its probes. It is undefined until the edit is over. */
export function outcomeOf(report: Scored, { name: phase }: Pick<PhaseReport, 'name'>): EditOutcome | undefined {
  const groups = report.results.flatMap((after) => {
    const before = resultOf(report, PRETRAIN, after.set);
    return isOwnGroup(after, phase) && before ? [{ set: report.sets[after.set], before, after }] : [];
  });
  if (groups.length === 0) return undefined;
  const withFate = (fate: string): GroupChange[] => groups.filter(({ set }) => set.fate === fate);
  if (withFate('follows').some(({ set }) => set.name.includes('/untaught_')))
    return { findings: questionFindings(withFate('taught'), withFate('follows')), groups };
  const findings = Object.entries({ taught: took, follows: rippled, survives: broke } satisfies Partial<
    Record<Fate, unknown>
  >).flatMap(([fate, describe]) => {
    const own = withFate(fate);
    return own.length > 0 ? [describe(own)] : [];
  });
  return { findings, groups };
}

export function describeBits({ learned, of }: LearnedBits, parameters?: number): string {
  const each = parameters ? `, or ${formatDecimal(learned / parameters, 2)} for each parameter` : '';
  return `It holds ${formatCount(learned)} of the ${formatCount(of)} bits in the independent facts${each}.`;
}
