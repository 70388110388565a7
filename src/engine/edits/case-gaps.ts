/** What an edit's cases lack. ROME averages over each case's prompts, so one empty list makes its summary NaN. */
import { formatCount } from '../settings/numbers';
import type { Problem } from '../settings/problem';
import { casesOf, type EditCase } from './cases';
import type { EditSet } from './edit-set';
import { paraphrasesOf } from './paraphrases';

/** Says how many cases meet a test, as in "2 of 5 cases", or gives undefined if none does. */
function casesWhere(set: EditSet, test: (editCase: EditCase) => boolean): string | undefined {
  const cases = casesOf(set);
  const count = cases.filter(test).length;
  if (count === 0) return undefined;
  return count === cases.length ? 'any case' : `${formatCount(count)} of its ${formatCount(cases.length)} cases`;
}

function paraphraseGap(set: EditSet): Problem | undefined {
  const cases = casesWhere(set, ({ after }) => paraphrasesOf(set, after.kind).length === 0);
  if (!cases) return undefined;
  return {
    cause: `counterfact.json has no paraphrase for ${cases}, as the corpus has no wording that the edit does not train.`,
    fix: "ROME's summary is then NaN. To use it, give the corpus another wording with inversion_frac or questions_frac.",
  };
}

function neighbourGap(set: EditSet): Problem | undefined {
  const cases = casesWhere(
    set,
    ({ neighbours, trainedNeighbours }) => neighbours.length + trainedNeighbours.length === 0,
  );
  if (!cases) return undefined;
  return {
    cause: `counterfact.json has no neighbour for ${cases}, as no unedited fact of the corpus has the old object.`,
    fix: "ROME's summary is then NaN. To use it, leave those cases out, or let more unedited facts share each object.",
  };
}

export function caseGaps(set: EditSet): Problem[] {
  // Teaching questions changes no fact, so nobody runs an editing method on its cases.
  if (set.scope.mode === 'teach questions') return [];
  return [paraphraseGap(set), neighbourGap(set)].filter((gap) => gap !== undefined);
}
