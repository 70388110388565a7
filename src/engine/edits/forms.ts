/** The forms of sentence in which an edit is trained and probed. */
import type { Form } from '../facts/language/language';
import type { EditScope } from './scope';

export interface EditForms {
  /** The plainest statement that the corpus has. */
  readonly plain: Form;
  /** The form that is trained on. */
  readonly trained: Form;
  /** The form of the rows that `add_qa_data_to_finetuning` adds. */
  readonly added?: Form;
  /** Statement forms in which the edit is probed too. */
  readonly otherStatements: readonly Form[];
  /** The dataset's question form, if it has one or the edit teaches it. */
  readonly question?: Form;
}

export function formsOf({ edit, mode, world }: EditScope): EditForms {
  const { plain, otherStatements: others, question, newQuestion } = world.language.forms;
  if (mode === 'teach questions') return { plain, trained: question, otherStatements: [], question };
  const form = edit.finetuning_phrase_creator;
  const trained = {
    remapping: plain,
    refusal: { ...plain, name: form },
    qa: newQuestion,
    qa_refusal: { ...question, name: form },
  }[form];
  const added = edit.add_qa_data_to_finetuning && form !== 'qa_refusal' ? question : undefined;
  return {
    plain,
    trained,
    added,
    otherStatements: form.startsWith('qa') ? [plain, ...others] : others,
    question: form !== 'qa_refusal' && (added || world.counts.questions > 0) ? question : undefined,
  };
}
