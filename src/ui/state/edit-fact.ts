/** The action "Edit this fact", which any view of a fact can offer. */
import { create } from 'zustand';
import { describeWithLabels } from '../../engine/design/labels';
import { type Addition, additionOf, type PickedFact } from '../../engine/edits/add-change';
import type { FactsDesign } from '../../engine/facts/settings/schema';
import { InputError } from '../../engine/settings/problem';
import { check, setSetting, undo, useDraft } from './design';
import { type Draft, editsOfDraft, withNewEdit } from './draft';
import { dismissNotice, notify } from './notices';
import { showEdit } from './preview';
import { revealSetting } from './reveal';
import { showTab } from './view';

const FAILED = 'This fact cannot be edited';

/** The fact that the edit's preview is to bring into view once it has it, unless the draft has changed by then. */
export const useFactToShow = create<{ readonly fact?: PickedFact; readonly draft?: Draft }>(() => ({}));

function add(design: FactsDesign, { places, added }: Addition, place: number): void {
  const edits = editsOfDraft(useDraft.getState().draft);
  const extended = edits.map((edit, each) =>
    places.includes(each) ? { ...edit, changes: [...design.edits[each].changes, ...added] } : edit,
  );
  setSetting('edits', places.length > 0 ? extended : withNewEdit(edits, { changes: added }));
  const { draft } = useDraft.getState();
  const lines = [
    added.length > 1
      ? 'No object is spare, so it trades with another subject.'
      : 'You can choose its new object under Edits.',
    'The Trial tab tries the edit on a tiny model.',
  ];
  const run = (): void => {
    if (useDraft.getState().draft === draft) undo();
    dismissNotice();
  };
  notify('success', `Added to edit ${place + 1}`, lines, { label: 'Undo', run });
}

/**
 * Gives the fact another object, in an edit that fits or in a new one, as one undo step. Then the preview and the form
 * show that edit.
 */
export function editFact(fact: PickedFact): void {
  const { design } = check(useDraft.getState().draft);
  if (design?.kind !== 'facts' || fact.head >= design.subjects || fact.relationship >= design.relationships) {
    notify('error', FAILED, ['The settings have a problem, or no longer have this fact.']);
    return;
  }
  try {
    const addition = additionOf(design, fact);
    const [place = design.edits.length] = addition.places;
    if (addition.added.length > 0) add(design, addition, place);
    showTab('Preview');
    showEdit(place);
    revealSetting(`edits.${place}.changes`);
    useFactToShow.setState({ fact, draft: useDraft.getState().draft });
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    notify('error', FAILED, error.problems.map(describeWithLabels));
  }
}
