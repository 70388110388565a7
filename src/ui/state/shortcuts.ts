/** The keyboard shortcuts for undo and redo. */
import { redo, undo } from './design';
import { isDesignHidden, useView } from './view';

/** The elements that keep their own text while it is typed, and so have their own undo. */
const OWN_HISTORY = '.cm-editor, dialog, input.text-input:not([id^="setting-"])';

export function listenForShortcuts(): void {
  window.addEventListener('keydown', (event) => {
    const key = event.key.toLowerCase();
    const isShortcut =
      (event.ctrlKey || event.metaKey) && !event.altKey && (key === 'z' || (key === 'y' && event.ctrlKey));
    if (!isShortcut || (event.target instanceof Element && event.target.closest(OWN_HISTORY))) return;
    if (isDesignHidden(useView.getState())) return;
    event.preventDefault();
    if (key === 'z' && !event.shiftKey) undo();
    else redo();
  });
}
