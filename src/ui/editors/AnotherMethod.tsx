/** The button that copies an edit for another method. "Add an edit" draws other facts, which would confound a comparison. */
import { CopyPlus } from 'lucide-react';
import type { ReactNode } from 'react';
import { untriedMethod } from '../../engine/edits/training-rules';
import { setSetting, useChecked, useDraft } from '../state/design';
import { editsOfDraft } from '../state/draft';
import { showEdit } from '../state/preview';
import { revealSetting } from '../state/reveal';

export function AnotherMethod({ place }: { place: number }): ReactNode {
  const { design } = useChecked();
  const draft = useDraft((state) => state.draft);
  const facts = design?.kind === 'facts' ? design : undefined;
  const method = facts && untriedMethod(facts, place);
  const add = (): void => {
    const edits = editsOfDraft(draft);
    const after = facts?.edits[place].training.after;
    setSetting('edits', [...edits, { ...edits[place], training: { method, after } }]);
    showEdit(edits.length);
    revealSetting(`edits.${edits.length}.training.method`, { takesFocus: true });
  };
  return (
    <button type="button" className="button" disabled={!method} onClick={add}>
      <CopyPlus /> Same facts, another method
    </button>
  );
}
