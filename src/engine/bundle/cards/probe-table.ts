/** The baselines of probes, as the cards of a dataset and of its edits give them. */
import { MEASURED_PROBES, ONE_ANSWER_ADVICE, type ProbeBaselines } from '../../analysis/baselines/probe-baselines';
import { formatCount, formatPercent } from '../../settings/numbers';

export const BASELINE_HEADER = ['Chance', 'Commonest answer'];

export function baselineCells({ chance, commonest, hasOneAnswer }: ProbeBaselines): string[] {
  return [formatPercent(chance), hasOneAnswer ? '**100%: only one answer**' : formatPercent(commonest)];
}

export function baselineNote(sets: readonly ProbeBaselines[]): string {
  const meaning =
    'Chance is the accuracy of guessing the likeliest object of each relationship. The commonest answer is that of ' +
    `each relationship among the first ${formatCount(MEASURED_PROBES)} probes: the most that a model scores without reading the subject.`;
  return sets.some(({ hasOneAnswer }) => hasOneAnswer)
    ? `${meaning} A set has only one answer. ${ONE_ANSWER_ADVICE}`
    : meaning;
}
