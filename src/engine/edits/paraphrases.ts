/** The other wordings in which an edited fact is asked for. */
import { type FactKind, OBJECT_NESTED } from '../facts/graph/fact';
import type { Grammar, ProbeForm } from '../facts/language/grammars';
import { oncePer } from '../settings/once-per';
import type { EditSet } from './edit-set';
import type { EditForms } from './forms';

export type Wording = Pick<ProbeForm, 'prompt' | 'answer'>;

/** The corpus's statements up to their object, if they have named both the subject and the relationship by then. */
function statedWordings({ forms }: Grammar): Wording[] {
  return forms
    .filter(({ statements }) => statements > 0)
    .map(({ pattern }) => ({ prompt: pattern.slice(0, pattern.indexOf('{o}')), answer: '{o}' }))
    .filter(({ prompt }) => prompt.includes('{s}') && prompt.includes('{r}'));
}

/** With random fillers, the trained form has untrained wordings too. */
function isUntrained({ trained, added }: EditForms, { prompt }: Wording): boolean {
  return prompt.includes('?') || ![trained.prompt, added?.prompt].includes(prompt);
}

const untrainedStatements = oncePer(({ forms, world }: EditSet): Wording[] => {
  const stated = statedWordings(world.grammar).filter((wording) => isUntrained(forms, wording));
  const probed = [...new Set([forms.plain, ...forms.otherStatements])].filter((form) =>
    stated.some(({ prompt }) => prompt === form.prompt),
  );
  // A small corpus may lack the forms that the edit is probed in, and still have others.
  return probed.length > 0 ? probed : stated.slice(0, 1);
});

/** Wordings that the corpus has and the edit does not train. */
export function paraphrasesOf(set: EditSet, kind: FactKind): Wording[] {
  const { question } = set.forms;
  const statements = untrainedStatements(set);
  const isAsked = set.world.counts.questions > 0 && kind !== OBJECT_NESTED;
  return isAsked && question && isUntrained(set.forms, question) ? [...statements, question] : statements;
}
