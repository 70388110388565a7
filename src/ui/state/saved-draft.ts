import { isRecord } from '../../engine/settings/setting';
import { type DraftState, draftOf, useDraft } from './design';
import { notify } from './notices';

const KEY = 'tokenloom.draft';

/** A tab's own storage comes first, so that a reload shows that tab's work; a new tab gets the latest of any. */
const STORES = [(): Storage => sessionStorage, (): Storage => localStorage];

function savedState(): DraftState | undefined {
  for (const store of STORES) {
    try {
      const saved: unknown = JSON.parse(store().getItem(KEY) ?? 'null');
      if (!isRecord(saved) || !isRecord(saved.draft)) continue;
      const shelved = isRecord(saved.shelved) ? draftOf(saved.shelved) : undefined;
      return { draft: draftOf(saved.draft), parked: isRecord(saved.parked) ? saved.parked : {}, shelved };
    } catch {
      // Blocked or corrupt storage must not stop the page.
    }
  }
  return undefined;
}

/** Restores the draft of the last visit, and from then on saves every change. */
export function keepDraft(): void {
  const saved = savedState();
  if (saved) useDraft.setState(saved);
  useDraft.temporal.getState().clear();

  let warned = false;
  useDraft.subscribe((state) => {
    try {
      for (const store of STORES) store().setItem(KEY, JSON.stringify({ version: 1, ...state }));
    } catch {
      if (!warned) notify('error', 'This browser is not keeping your design', ['Use Save to keep it as a file.']);
      warned = true;
    }
  });
}
