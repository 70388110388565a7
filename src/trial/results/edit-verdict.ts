/** What an edit did, in words that say no more than their intervals support. */
import { sumOf } from '../../engine/arithmetic/sum';
import { listOf } from '../../engine/settings/message-text';
import { EditScores, earlierEditScoresOf, editScoresOf, type GroupChange } from './edit-scores';
import type { ShareEstimate } from './estimates';
import {
  brokeCount,
  countedIfFew,
  forgotCount,
  lastedCount,
  rippledCount,
  TAUGHT,
  tookCount,
} from './few-facts-verdict';
import { forgot, forgotRelationship, relearned } from './forgetting-verdict';
import { judged, type Level, tooThin } from './levels';
import type { PhaseReport, Scored } from './report';
import { headlineOf } from './verdict';
import { describeFall, formatAccuracy, type Verdict } from './wording';

/** An edit is judged only if the model knew at least this share of its facts. */
const KNOWN = 0.8;
/** Unchanged facts are said to survive if they surely lost less than the first, and many to break past the second. */
const [TOLERATED_FALL, LARGE_FALL] = [0.05, 0.15];
/** This many lost probes with none gained is significant at 5% in a sign test. */
const SURELY_BROKEN = 6;

export interface EditOutcome {
  /** Whether the edit took, whether it rippled, and what broke. */
  readonly findings: readonly Verdict[];
  /** The one of those findings that answers the edit's own question. */
  readonly answer: Verdict;
  readonly groups: readonly GroupChange[];
}

const took = (taught: EditScores): Verdict =>
  judged(taught, 'such an edit takes', TAUGHT, {
    'nearly all': 'The edit took.',
    // Where few facts are edited, even all of them leave a wide interval.
    most: taught.share('after').value === 1 ? 'The edit took.' : 'The edit took for most of its facts.',
    'about half': 'The edit took for about half of its facts.',
    few: 'The edit took for fewer than half of its facts.',
    'hardly any': 'The edit hardly took.',
  });

const rippled = (following: EditScores): Verdict =>
  judged(following, 'the edit ripples', 'Facts that should follow and have their new answer', {
    'nearly all': 'The edit rippled to nearly all facts that depend on it.',
    most: 'The edit rippled to most facts that depend on it.',
    'about half': 'The edit rippled to about half of the facts that depend on it.',
    few: 'The edit rippled to fewer than half of the facts that depend on it.',
    'hardly any': 'The edit hardly rippled.',
  });

function questionFindings(taught: EditScores, untaught: EditScores): Verdict[] {
  const findingsOn = (questions: string): Record<Level, string> => ({
    'nearly all': `It answers nearly all ${questions}.`,
    most: `It answers most ${questions}.`,
    'about half': `It answers about half of the ${questions}.`,
    few: `It answers fewer than half of the ${questions}.`,
    'hardly any': `It answers hardly any ${questions}.`,
  });
  const onOthers = findingsOn('questions about the other subjects');
  const others = judged(untaught, 'it answers most questions about the other subjects', 'Right answers', onOthers);
  return [
    judged(taught, 'it learned the taught questions', 'Right answers', findingsOn('taught questions')),
    { ...others, context: `${others.context} Chance is ${formatAccuracy(untaught.groups[0].set.chance)}.` },
  ];
}

/** The facts whose answer the edit should change, directly or not. */
const changedOf = (all: EditScores): EditScores =>
  new EditScores(all.scored, [...all.with('taught').groups, ...all.with('follows').groups]);

/** The fall of each group of facts that should not have become wrong. */
function fallsOf(all: EditScores, isForgetting: boolean): { label: string; fall: ShareEstimate }[] {
  const falls = all.with('survives').groups.map((group) => ({
    label: group.set.label.toLowerCase(),
    fall: new EditScores(all.scored, [group]).change(),
  }));
  const changed = changedOf(all);
  if (isForgetting || !changed.has('after', 'broken')) return falls;
  const { value, interval, ...basis } = changed.share('after', 'broken');
  // A share's interval leaves 0 after a single probe. Like a fall in any other group, this one needs several to be sure.
  const isSure = value * basis.rows * basis.byRun.length >= SURELY_BROKEN;
  const fall: ShareEstimate = { ...basis, value: -value, interval: [-interval[1], isSure ? -interval[0] : 0] };
  return [...falls, { label: 'facts that now have neither their old nor their new answer', fall }];
}

function describeRefusals({ groups }: EditScores): string {
  const errors = sumOf(groups, ({ after }) => after.rows * (1 - after.accuracy));
  const refusals = sumOf(groups, ({ after }) => after.rows * (after.refusals ?? 0));
  return refusals > 0 ? ` Of their wrong answers, ${formatAccuracy(Math.min(1, refusals / errors))} are refusals.` : '';
}

function broke(all: EditScores, isForgetting: boolean): Verdict[] {
  const surviving = all.with('survives');
  const falls = fallsOf(all, isForgetting);
  const isSure = ({ fall }: { fall: ShareEstimate }): boolean => fall.interval[1] < 0;
  // Small falls in several groups can be sure together, though none is alone.
  const together = surviving.isEmpty ? [] : [{ label: 'all unchanged facts', fall: surviving.change() }];
  const sure = (falls.some(isSure) ? falls : together).filter(isSure);
  if (sure.length > 0) {
    const large = [...together, ...sure].find(({ fall }) => fall.interval[1] < -LARGE_FALL);
    const isSmall = sure.every(({ fall }) => fall.interval[0] > -LARGE_FALL);
    const losses = sure.map(({ label, fall }) => `${describeFall(fall)} on ${label}`);
    // A large fall in one small group is no large fall among all the facts, so the group is named.
    const many = large && (together.includes(large) ? 'many other facts' : `many ${large.label}`);
    const finding = `It broke ${many ?? (isSmall ? 'a few other facts' : 'other facts')}.`;
    return [{ finding, context: `The model lost ${listOf(losses)}.${describeRefusals(surviving)}` }];
  }
  if (surviving.isEmpty) return [];
  const change = surviving.change();
  const context = `Unchanged facts that are right: ${surviving.describe()}.${describeRefusals(surviving)}`;
  // A small group can lose much without the loss being sure, and without it showing among all the facts.
  const [doubtful] = falls.filter(({ fall }) => fall.value < -2 * TOLERATED_FALL);
  if (doubtful) {
    const lost = `The model lost ${describeFall(doubtful.fall)} on ${doubtful.label}.`;
    return [tooThin('it broke other facts', `${context} ${lost}`, doubtful.fall)];
  }
  if (change.interval[0] > -TOLERATED_FALL) return [{ finding: 'Little or nothing broke.', context }];
  return [tooThin('it broke other facts', context, change)];
}

const teachesSubjects = (phase: string): boolean => /^ft[a-z]+_teach_(?!questions)/.test(phase);

/** The finding for an edit of facts that the model had not learned, if that is so. */
function unlearned(scored: Scored, phase: string, taught: EditScores): Verdict | undefined {
  // An edit that teaches new subjects is meant to have facts that the model does not know.
  if (teachesSubjects(phase)) return undefined;
  const isOwn = taught.has('before', 'old_answers');
  const known = isOwn ? taught.share('before', 'old_answers').value : headlineOf(scored)?.accuracy;
  if (known === undefined || known >= KNOWN) return undefined;
  return {
    finding: 'The edit cannot be judged, as the model had not learned the facts.',
    context: `Before it, the model knew ${formatAccuracy(known)} of ${isOwn ? 'those that it changes' : 'them'}. Train for more steps.`,
    needs: 'steps',
  };
}

function lasted(earlier: EditScores, taught: EditScores): Verdict[] {
  const findings: Record<Level, string> = {
    'nearly all': 'The earlier edits lasted.',
    most: 'Most of the earlier edits lasted.',
    'about half': 'About half of the earlier edits lasted.',
    few: 'Fewer than half of the earlier edits lasted.',
    'hardly any': 'Hardly any of the earlier edits lasted.',
  };
  if (earlier.isEmpty) return [];
  const verdict = judged(earlier, 'the earlier edits last', 'Their facts with their new answer', findings);
  return [countedIfFew(taught, verdict, lastedCount(earlier))];
}

/** Whether the edit did what it is for to its own facts. */
function ownFinding(taught: EditScores, forgotten: EditScores, unlearns = false): Verdict {
  if (!forgotten.isEmpty) return countedIfFew(taught, forgot(forgotten), forgotCount(forgotten, 'accuracy'));
  if (unlearns) return countedIfFew(taught, forgotRelationship(taught), forgotCount(taught, 'old_answers'));
  return countedIfFew(taught, took(taught), tookCount(taught));
}

/** What an edit did to each group of its probes. It is undefined until the edit is over. */
export function outcomeOf(
  scored: Scored,
  { name: phase, unlearns }: Pick<PhaseReport, 'name' | 'unlearns'>,
): EditOutcome | undefined {
  const all = editScoresOf(scored, phase);
  const [taught, following, forgotten] = [all.with('taught'), all.with('follows'), all.with('replaced', '/forget_')];
  if (taught.isEmpty) return undefined;
  // A method of unlearning never trains on the edit's own answers, so their scores say nothing.
  const hasNewAnswers = ({ set, after }: GroupChange) => set.fate === 'follows' || after.old_answers !== undefined;
  const groups = unlearns ? all.groups.filter((group) => !hasNewAnswers(group)) : all.groups;
  const refusal = unlearned(scored, phase, taught);
  if (refusal) return { findings: [refusal], answer: refusal, groups };

  const chain = lasted(earlierEditScoresOf(scored, phase), taught);
  if (!following.named('/untaught_').isEmpty) {
    const findings = questionFindings(taught, following);
    return { findings: [...findings, ...chain], answer: findings[1], groups };
  }
  const first = ownFinding(taught, forgotten, unlearns);
  const ripples =
    following.isEmpty || unlearns ? [] : [countedIfFew(taught, rippled(following), rippledCount(following))];
  const returns = relearned(taught, phase);
  const isForgetting = !forgotten.isEmpty || phase.includes('_single');
  const hasTaken = taught.share('after').value > 0.5;
  const losses = brokeCount(all.with('survives'), isForgetting ? undefined : changedOf(all));
  const damage = broke(all, isForgetting).map((verdict) => countedIfFew(taught, verdict, losses));
  // Once an edit has taken, its question is what else it did.
  const effects = teachesSubjects(phase) ? [...ripples, ...damage] : ripples;
  return {
    findings: [first, ...returns, ...ripples, ...chain, ...damage],
    answer: returns[0] ?? chain[0] ?? ((hasTaken && effects[0]) || first),
    groups,
  };
}
