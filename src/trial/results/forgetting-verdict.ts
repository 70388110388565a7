/** Whether an edit's facts were forgotten, or only hidden. */
import { type EditScores, relearningResultsOf } from './edit-scores';
import { type ShareEstimate, shareEstimate } from './estimates';
import { countedIfFew, relearnedCount } from './few-facts-verdict';
import { tooThin } from './levels';
import { describeShare, formatAccuracy, formatWithInterval, type Verdict } from './wording';

/** Facts count as gone if their score is surely within this distance of chance, or of a model that never saw them. */
const NEAR = 0.15;

/** A model that refuses may still know the answer, which shows once the refusal is set aside. */
export function forgot(forgotten: EditScores): Verdict {
  const answered = `Forgotten facts with their true answer: ${forgotten.describe()}.`;
  const isRanked = forgotten.has('after', 'among_objects');
  const known = forgotten.share('after', isRanked ? 'among_objects' : 'accuracy');
  const [{ set }] = forgotten.groups;
  const ranked = `Among the objects alone it still picks ${formatWithInterval(known)}, where chance is ${formatAccuracy(set.chance)}.`;
  const context = isRanked ? `${answered} ${ranked}` : answered;
  const [leastAnswered, mostAnswered] = forgotten.share('after').interval;
  const [leastKnown, mostKnown] = known.interval;
  if (leastAnswered > 0.5) return { finding: 'Most of the facts were not forgotten.', context };
  if (mostKnown < set.chance + NEAR)
    return {
      finding: isRanked ? 'The facts were forgotten, also among the objects.' : 'The facts are no longer answered.',
      context,
    };
  if (leastKnown <= set.chance) return tooThin('the facts were forgotten', context, known);
  const isHidden = leastKnown > mostAnswered;
  return {
    finding: isHidden ? 'Some of the facts are hidden, and not gone.' : 'Some of the facts were not forgotten.',
    context,
  };
}

/** For a relationship that was unlearned. Its probes have other answers, but they also count the true ones. */
export function forgotRelationship(taught: EditScores): Verdict {
  const answered = taught.share('after', 'old_answers');
  const context = `Forgotten facts with their true answer: ${describeShare(answered)}.`;
  const [least, most] = answered.interval;
  if (least > 0.5) return { finding: 'Most of the facts were not forgotten.', context };
  return most < 0.5
    ? { finding: 'Most of the facts are no longer answered.', context }
    : tooThin('the facts were forgotten', context, answered);
}

function cameBack(returned: ShareEstimate, guessed: ShareEstimate): Verdict {
  const context = `After part of the forgotten facts are taught again, the rest score ${describeShare(returned)}. A model that never saw them scores ${formatWithInterval(guessed)}.`;
  if (returned.interval[0] > guessed.interval[1])
    return { finding: 'Relearning finds the facts still in the model.', context };
  if (returned.interval[1] < guessed.value + NEAR)
    return { finding: 'Relearning brings few of the facts back, if any.', context };
  return tooThin('relearning brings the facts back', context, returned);
}

/** Facts that come back when others are taught again were still in the model. */
export function relearned(taught: EditScores, phase: string): Verdict[] {
  const { own, reference } = relearningResultsOf(taught.scored, phase);
  if (reference.length === 0) return [];
  const [returned, guessed] = [own, reference].map((results) => shareEstimate(taught.scored, results));
  return [countedIfFew(taught, cameBack(returned, guessed), relearnedCount(returned, guessed))];
}
