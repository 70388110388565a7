/** Saves the draft in the browser at every change, and restores it on the next visit. */
import { withDefaults } from '../../engine/design/design';
import { isRecord } from '../../engine/settings/is-record';
import { type DraftState, presetOf, useDraft } from './design';
import { newId, rescue } from './kept-designs';
import { notify } from './notices';

const KEY = 'tokenloom.draft';

/** A tab's own storage comes first, so that a reload shows that tab's work; a new tab gets the latest of any. */
const STORES = [(): Storage => sessionStorage, (): Storage => localStorage];

function savedState(stores = STORES): { state: DraftState; tab: unknown } | undefined {
  for (const store of stores) {
    try {
      const saved: unknown = JSON.parse(store().getItem(KEY) ?? 'null');
      if (!isRecord(saved) || !isRecord(saved.draft)) continue;
      const shelved = isRecord(saved.shelved) ? withDefaults(saved.shelved) : undefined;
      const draft = withDefaults(saved.draft);
      const parked = isRecord(saved.parked) ? saved.parked : {};
      const startedFrom = isRecord(saved.startedFrom) ? saved.startedFrom : { [draft.kind]: presetOf(draft)?.name };
      const tableName = typeof saved.tableName === 'string' ? saved.tableName : undefined;
      return { state: { draft, parked, shelved, startedFrom, tableName }, tab: saved.tab };
    } catch {
      // Blocked or corrupt storage must not stop the page.
    }
  }
  return undefined;
}

/** A closed tab's work is only in the shared store, so it moves to the list before this tab writes over it. */
function rescueOtherTab(tab: string, own: DraftState): void {
  const other = savedState(STORES.slice(1));
  if (!other || other.tab === tab) return;
  const ownTexts = [own.draft, own.shelved].map((draft) => JSON.stringify(draft));
  for (const draft of [other.state.draft, other.state.shelved]) {
    if (ownTexts.includes(JSON.stringify(draft))) continue;
    if (!rescue('From another tab', draft, `tab-${other.tab}`)) throw new Error('The storage is full');
  }
}

/** Restores the draft of the last visit, and from then on saves every change. */
export function keepDraft(): void {
  const saved = savedState();
  if (saved) useDraft.setState(saved.state);
  useDraft.temporal.getState().clear();

  const tab = newId();
  let warned = false;
  let isLastWriter = false;
  window.addEventListener('storage', ({ key }) => {
    if (key === KEY) isLastWriter = false;
  });
  useDraft.subscribe((state, before) => {
    try {
      const text = JSON.stringify({ version: 1, tab, ...state });
      sessionStorage.setItem(KEY, text);
      if (!isLastWriter) rescueOtherTab(tab, before);
      isLastWriter = true;
      localStorage.setItem(KEY, text);
    } catch {
      if (!warned)
        notify('error', 'This browser is not keeping your design', ['Use Save design to keep it as a file.']);
      warned = true;
    }
  });
}
