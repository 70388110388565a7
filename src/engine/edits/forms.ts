/** The forms of sentence in which an edit is trained and probed. */
import { isStated, type ProbeForm, QUESTION_FORM, REVERSE_FORM } from '../facts/language/grammars';
import type { EditScope } from './scope';

/** A prompt, with how an object and how a refusal answer it. */
export interface EditForm extends ProbeForm {
  readonly refusal: string;
}

export interface EditForms {
  /** The plainest statement that the corpus has. */
  readonly plain: EditForm;
  /** The form that is trained on. */
  readonly trained: EditForm;
  /** The form of the rows that `add_qa_data_to_finetuning` adds. */
  readonly added?: EditForm;
  /** Statement forms in which the edit is probed too. */
  readonly otherStatements: readonly EditForm[];
  /** The dataset's question form, if it has one or the edit teaches it. */
  readonly question?: EditForm;
}

/** What stands in place of a refused object. */
export const REFUSAL = 'OO OO';

/** No refusal is probed backwards. */
export const REVERSE: EditForm = { ...REVERSE_FORM, refusal: '' };
const QUESTION: EditForm = { ...QUESTION_FORM, refusal: `OO ${REFUSAL}` };
const NEW_QUESTION: EditForm = { ...QUESTION, prompt: 'QQ FTWQ1 RR {r} FTWQ2 SS {s} FTWQ3 AA' };

/** Statements are in word orders that the corpus has. The plainest form is trained on, and the last is the other one. */
export function formsOf({ edit, world }: EditScope): EditForms {
  const stated = world.grammar.probeForms.filter(({ order }) => isStated(world.grammar, order));
  const probeForms = stated.length > 0 ? stated : world.grammar.probeForms.slice(0, 1);
  const plain: EditForm = { ...probeForms[0], name: probeForms[0].order, refusal: REFUSAL };
  const others = probeForms
    .slice(1)
    .slice(-1)
    .map((form) => ({ ...form, refusal: plain.refusal }));
  const form = edit.finetuning_phrase_creator;
  const trained = {
    remapping: plain,
    refusal: { ...plain, name: form },
    qa: NEW_QUESTION,
    qa_refusal: { ...QUESTION, name: form },
  }[form];
  const added = edit.add_qa_data_to_finetuning && form !== 'qa_refusal' ? QUESTION : undefined;
  return {
    plain,
    trained,
    added,
    otherStatements: form.startsWith('qa') ? [plain, ...others] : others,
    question: form !== 'qa_refusal' && (added || world.counts.questions > 0) ? QUESTION : undefined,
  };
}
