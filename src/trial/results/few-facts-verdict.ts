/** Says what an edit did to its own facts, where these are too few to speak for such edits in general. */
import type { ShareEstimate } from './estimates';
import { ENOUGH_PROBES, levelOf, withNeed } from './levels';
import type { Verdict } from './wording';

const anyOf = (count: number): string => (count === 2 ? 'either of ' : 'any of ');

/** These are plain counts, which need no interval. A trial may test only some of an edit's facts, so they name those tested. */
function describeCounts({ rows, byRun }: ShareEstimate): string {
  const counts = byRun.map((share) => Math.round(share * rows));
  const [least, most, runs] = [Math.min(...counts), Math.max(...counts), counts.length];
  const tested = rows === 1 ? 'the one fact tested' : `the ${rows} facts tested`;
  if (least < most) {
    return rows === 1
      ? `This edit took for ${tested}, in ${counts.filter(Boolean).length} of ${runs} runs.`
      : `This edit took for ${least} to ${most} of ${tested}, depending on the run.`;
  }
  if (most === 0) {
    const inRuns = runs > 1 ? `, in ${anyOf(runs)}${runs} runs` : '';
    return `This edit did not take for ${rows > 1 ? anyOf(rows) : ''}${tested}${inRuns}.`;
  }
  const share = rows === 1 ? '' : `${most === rows ? 'each' : most} of `;
  return `This edit took for ${share}${tested}${runs > 1 ? `, in each of ${runs} runs` : ''}.`;
}

/**
 * It is undefined where there are enough facts, or where their interval has words of its own. Those words speak of a
 * share of the facts, so they never suit a single fact, however many runs narrow its interval.
 */
export function tookForFew(after: ShareEstimate, numbers: string): Verdict | undefined {
  const { rows, byRun } = after;
  const isOpen = levelOf(after) === undefined;
  if (rows > 1 && (!isOpen || rows >= ENOUGH_PROBES)) return undefined;
  const few = rows === 1 ? 'One fact says' : `So few facts${byRun.length > 1 ? ' and runs' : ''} say`;
  const verdict = { finding: describeCounts(after), context: `${few} little about such edits in general. ${numbers}` };
  return isOpen ? withNeed(verdict, after) : verdict;
}
