/** The keyboard shortcuts of the whole page. */
import { redo, undo } from './design';
import { showDialog } from './dialogs';
import { isDesignHidden, useView } from './view';

/** The elements that keep their own text while it is typed, and so have their own undo. */
const OWN_HISTORY = '.cm-editor, dialog, input.text-input:not([id^="setting-"])';

/** What a key does, if it is a shortcut where it was pressed. */
function actionOf({ key, ctrlKey, metaKey, altKey, shiftKey, target }: KeyboardEvent): (() => void) | undefined {
  const closest = (selector: string): HTMLElement | null =>
    target instanceof Element ? target.closest(selector) : null;
  if (key === 'F1' && !closest('dialog'))
    return () => showDialog({ name: 'help', setting: closest('[data-setting]')?.dataset.setting });
  if (!(ctrlKey || metaKey) || altKey) return undefined;
  const letter = key.toLowerCase();
  if (letter === 'k' && !shiftKey && !closest('.cm-editor, dialog')) return () => showDialog({ name: 'presets' });
  if (closest(OWN_HISTORY) || isDesignHidden(useView.getState())) return undefined;
  if (letter === 'z') return shiftKey ? redo : undo;
  return letter === 'y' && ctrlKey ? redo : undefined;
}

export function listenForShortcuts(): void {
  window.addEventListener('keydown', (event) => {
    const action = actionOf(event);
    if (!action) return;
    event.preventDefault();
    action();
  });
}
