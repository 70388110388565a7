/** The setting that gives shares of the subjects their own number of repeats, and its checks. */
import * as z from 'zod/mini';
import { sumOf } from '../../arithmetic/sum';
import { shareOf } from '../../random/share';
import { isRecord } from '../../settings/is-record';
import { quote } from '../../settings/message-text';
import { countOf, formatPercent } from '../../settings/numbers';
import type { Problem } from '../../settings/problem';
import { innerDecimal, innerWholeNumber, structured } from '../../settings/setting-types';
import { LIMITS } from './limits';

/** The name of the subjects that are in no cohort. */
export const OTHERS = 'other';
/** The names that a cohort may have. Its name becomes part of a file's name. */
export const COHORT_NAME = /^[A-Za-z][\w-]{0,39}$/;

const cohortSchema = z.strictObject(
  {
    name: z.string('is not text').check(z.regex(COHORT_NAME, 'is not a letter and up to 39 letters, digits, _ and -')),
    share: innerDecimal(0, 1),
    repeats: innerWholeNumber(0, LIMITS.sentences),
  },
  'is not a cohort',
);

export type Cohort = z.output<typeof cohortSchema>;

export const COHORTS_SETTING = structured({
  group: 'Exposure',
  label: 'Cohorts',
  help: 'Groups of subjects with their own number of repeats. With 0 repeats, a group is never stated.',
  entryLabel: 'Cohort',
  editor: 'cohorts',
  schema: z
    .array(cohortSchema, 'is not a list')
    .check(z.maxLength(LIMITS.cohorts, `has more than ${LIMITS.cohorts} cohorts`)),
  read: (value) => (isRecord(value) ? [value] : value),
  default: [],
  accepts: 'a list of cohorts, such as [{"name": "rare", "share": 0.2, "repeats": 1}]',
});

/** Each share is rounded up, as all shares are, as far as subjects are left. */
export function cohortSizes(cohorts: readonly Cohort[], subjects: number): number[] {
  let left = subjects;
  return cohorts.map(({ share }) => {
    const size = Math.min(left, shareOf(share, subjects));
    left -= size;
    return size;
  });
}

export function* cohortProblems(cohorts: readonly Cohort[], subjects: number): Generator<Problem> {
  const field = 'cohorts';
  const names = [OTHERS, ...cohorts.map(({ name }) => name.toLowerCase())];
  const taken = cohorts.find((_, place) => names.indexOf(names[place + 1]) <= place);
  const total = sumOf(cohorts, ({ share }) => share);
  const sizes = cohortSizes(cohorts, subjects);
  const unseen = sumOf(sizes, (size, place) => (cohorts[place].repeats === 0 ? size : 0));
  if (taken) {
    const owner = taken.name.toLowerCase() === OTHERS ? 'the subjects that are in no cohort' : 'an earlier cohort';
    yield { field, cause: `${quote(taken.name)} is the name of ${owner}.`, fix: 'Give it another.' };
  } else if (total > 1 + 1e-9) {
    yield { field, cause: `The shares add up to ${formatPercent(total)}.`, fix: 'Make them 100% at most.' };
  } else if (sizes.includes(0)) {
    const cause = `${quote(cohorts[sizes.indexOf(0)].name)} gets none of the ${countOf(subjects, 'subject')}.`;
    yield { field, cause, fix: 'Change the shares, or use more subjects.' };
  } else if (unseen === subjects) {
    yield { field, cause: 'No subject would be in the corpus.', fix: 'Give some of them 1 repeat or more.' };
  }
}
