/**
 * Says what an edit did to its own facts and to their neighbours, where its facts are too few to speak for such edits in
 * general. These are plain counts, which need no interval. A trial may test only some facts, so they name those tested.
 */
import { listOf } from '../../engine/settings/message-text';
import { formatCount } from '../../engine/settings/numbers';
import { EditScores } from './edit-scores';
import type { ShareEstimate } from './estimates';
import { adviceOn, ENOUGH_PROBES } from './levels';
import { formatAccuracy, type Verdict } from './wording';

/** A question about an edit, answered by counting. */
export interface Count {
  /** The share of the probes that the finding counts. */
  readonly share: ShareEstimate;
  /** How the finding starts if it counts some facts, and if it counts none. */
  readonly starts: readonly [some: string, none: string];
  readonly noun: string;
  /** The sentences that the finding should be read with. */
  readonly notes?: readonly string[];
}

export const TAUGHT = 'Edited facts with their new answer';

const anyOf = (count: number): string => (count === 2 ? 'either of ' : 'any of ');

function describeCount({ share: { rows, byRun }, starts: [did, didNot], noun }: Count): string {
  const counts = byRun.map((share) => Math.round(share * rows));
  const [least, most, runs] = [Math.min(...counts), Math.max(...counts), counts.length];
  const tested = rows === 1 ? `the one ${noun} tested` : `the ${formatCount(rows)} ${noun}s tested`;
  if (least < most) {
    return rows === 1
      ? `${did} ${tested}, in ${counts.filter(Boolean).length} of ${runs} runs.`
      : `${did} ${formatCount(least)} to ${formatCount(most)} of ${tested}, depending on the run.`;
  }
  if (most === 0) {
    const inRuns = runs > 1 ? `, in ${anyOf(runs)}${runs} runs` : '';
    return `${didNot} ${rows > 1 ? anyOf(rows) : ''}${tested}${inRuns}.`;
  }
  const share = rows === 1 ? '' : `${most === rows ? 'each' : formatCount(most)} of `;
  return `${did} ${share}${tested}${runs > 1 ? `, in each of ${runs} runs` : ''}.`;
}

/**
 * Puts a count in the place of a verdict that an edit of few facts leaves open. It also replaces any verdict on a single
 * probe, since a verdict's words speak of a share of the facts, however many runs narrow its interval.
 */
export function countedIfFew(taught: EditScores, verdict: Verdict, count: Count | undefined): Verdict {
  const { rows: edited, byRun } = taught.share('after');
  const { needs } = verdict;
  if (!count || !(count.share.rows === 1 || (needs && edited < ENOUGH_PROBES))) return verdict;
  const few = edited === 1 ? 'One fact says' : `So few facts${byRun.length > 1 ? ' and runs' : ''} say`;
  const sentences = [...(count.notes ?? []), `${few} little about such edits in general.`, needs && adviceOn(needs)];
  return { finding: describeCount(count), context: sentences.filter(Boolean).join(' '), needs };
}

export const tookCount = (taught: EditScores): Count => ({
  share: taught.share('after'),
  starts: ['This edit took for', 'This edit did not take for'],
  noun: 'fact',
  notes: [`${TAUGHT}: ${taught.describe()}.`],
});

export const lastedCount = (earlier: EditScores): Count => ({
  share: earlier.share('after'),
  starts: ['The earlier edits lasted for', 'The earlier edits did not last for'],
  noun: 'fact',
});

export function rippledCount(following: EditScores): Count {
  const [before, share, noun] = [following.share('before'), following.share('after'), 'dependent fact'];
  if (before.value === 0) return { share, noun, starts: ['This edit rippled to', 'This edit did not ripple to'] };
  // An answer that the model gave already is no ripple.
  const already = describeCount({ share: before, noun, starts: ['Before the edit, it already did for', ''] });
  const starts = ['The model gives the new answer for', 'The model does not give the new answer for'] as const;
  return { share, noun, starts, notes: [already] };
}

/** `key` is the measure that counts the true answers. */
export function forgotCount(forgotten: EditScores, key: 'accuracy' | 'old_answers'): Count {
  const starts = [
    'The model still gives the true answer for',
    'The model no longer gives the true answer for',
  ] as const;
  const count = { share: forgotten.share('after', key), starts, noun: 'fact' };
  if (key !== 'accuracy' || !forgotten.has('after', 'among_objects')) return count;
  const ranked = describeCount({
    share: forgotten.share('after', 'among_objects'),
    starts: [
      'Among the objects alone, it picks the true one for',
      'Among the objects alone, it does not pick the true one for',
    ],
    noun: 'fact',
  });
  return { ...count, notes: [ranked, `Chance is ${formatAccuracy(forgotten.groups[0].set.chance)}.`] };
}

export const relearnedCount = (returned: ShareEstimate, guessed: ShareEstimate): Count => ({
  share: returned,
  starts: [
    'After others are taught again, the model answers',
    'After others are taught again, the model does not answer',
  ],
  noun: 'forgotten fact',
  notes: [
    describeCount({
      share: guessed,
      starts: ['A model that never saw them answers', 'A model that never saw them does not answer'],
      noun: 'fact',
    }),
  ],
});

/**
 * Counts the facts that were right before the edit and are wrong after it, and notes those of `changed` that have neither
 * of their answers. It is undefined for results that do not pair each probe's answers.
 */
export function brokeCount(surviving: EditScores, changed?: EditScores): Count | undefined {
  if (!surviving.has('after', 'lost')) return undefined;
  const harmed = surviving.groups
    .filter((group) => new EditScores(surviving.scored, [group]).share('after', 'lost').value > 0)
    .map(({ set }) => set.label.toLowerCase());
  const notes = harmed.length > 0 ? [`The losses are among ${listOf(harmed)}.`] : [];
  const broken = changed?.has('after', 'broken') ? changed.share('after', 'broken') : undefined;
  if (broken?.value) {
    const starts = ['The model gives neither the old nor the new answer for', ''] as const;
    notes.push(describeCount({ share: broken, starts, noun: 'edited or dependent fact' }));
  }
  const starts = ['This edit broke', 'This edit did not break'] as const;
  return { share: surviving.share('after', 'lost'), starts, noun: 'other fact', notes };
}
