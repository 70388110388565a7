/** Puts a share into words that its interval supports, or says that it is too wide for any. */
import type { EditScores } from './edit-scores';
import type { ShareEstimate } from './estimates';
import type { Need, Verdict } from './wording';

/** With fewer probes than this, more edited facts narrow an interval sooner than more runs do. */
export const ENOUGH_PROBES = 30;

/** How much of a group a share surely is. An interval that is too wide to say has no level. */
export type Level = 'nearly all' | 'most' | 'about half' | 'few' | 'hardly any';

function levelOf({ interval: [low, high] }: ShareEstimate): Level | undefined {
  if (low > 0.5) return low >= 0.8 ? 'nearly all' : 'most';
  if (high < 0.5) return high <= 0.2 ? 'hardly any' : 'few';
  return low >= 0.3 && high <= 0.7 ? 'about half' : undefined;
}

export const adviceOn = (need: Need): string =>
  `More ${need === 'facts' ? 'edited facts or more ' : ''}runs would settle it.`;

/** The verdict on an open question, with what would narrow the interval that it rests on. */
export function tooThin(question: string, context: string, { rows, byRun }: ShareEstimate): Verdict {
  // Two runs leave any question open, however many probes they have.
  const needs = rows < ENOUGH_PROBES && byRun.length !== 2 ? 'facts' : 'runs';
  const finding = `The evidence is too thin to say whether ${question}.`;
  return { finding, context: `${context} ${adviceOn(needs)}`, needs };
}

export function judged(own: EditScores, question: string, label: string, findings: Record<Level, string>): Verdict {
  const after = own.share('after');
  const [level, context] = [levelOf(after), `${label}: ${own.describe()}.`];
  return level ? { finding: findings[level], context } : tooThin(question, context, after);
}
