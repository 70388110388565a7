/** The other wordings in which an edited fact is asked for. */
import { type FactKind, OBJECT_NESTED } from '../facts/graph/fact';
import type { Form } from '../facts/language/language';
import { oncePer } from '../settings/once-per';
import type { EditSet } from './edit-set';
import type { EditForms } from './forms';

/** With random fillers, the trained form has untrained wordings too. */
function isUntrained({ trained, added }: EditForms, { key, isRandom }: Form): boolean {
  return isRandom || ![trained.key, added?.key].includes(key);
}

const untrainedStatements = oncePer(({ forms, world }: EditSet): Form[] => {
  const stated = world.language.forms.stated().filter((form) => isUntrained(forms, form));
  const probed = [...new Set([forms.plain, ...forms.otherStatements])].filter((form) =>
    stated.some(({ key }) => key === form.key),
  );
  // A small corpus may lack the forms that the edit is probed in, and still have others.
  return probed.length > 0 ? probed : stated.slice(0, 1);
});

/** Wordings that the corpus has and the edit does not train. */
export function paraphrasesOf(set: EditSet, kind: FactKind): Form[] {
  const { question } = set.forms;
  const statements = untrainedStatements(set);
  const isAsked = set.world.counts.questions > 0 && kind !== OBJECT_NESTED;
  return isAsked && question && isUntrained(set.forms, question) ? [...statements, question] : statements;
}
