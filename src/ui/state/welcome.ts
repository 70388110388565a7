/** Remembers whether the welcome was dismissed, and starts the examples that it offers. */
import { create } from 'zustand';
import { PRESETS } from '../../engine/design/presets';
import { check, useDraft } from './design';
import { openPresetKeepingWork } from './opened-preset';
import { showTab } from './view';

const KEY = 'tokenloom.welcomed';

function wasDismissed(): boolean {
  try {
    return localStorage.getItem(KEY) !== null;
  } catch {
    return false;
  }
}

export const useWelcome = create<{ readonly isShown: boolean }>(() => ({ isShown: !wasDismissed() }));

export function dismissWelcome(): void {
  useWelcome.setState({ isShown: false });
  try {
    localStorage.setItem(KEY, 'true');
  } catch {
    // Without storage, the welcome comes back on the next visit.
  }
}

/** Opens a preset and starts its trial, unless one is running. */
export async function tryPreset(wanted: string): Promise<void> {
  const preset = PRESETS.find(({ name }) => name === wanted);
  if (!preset) throw new Error(`There is no preset ${wanted}`);
  openPresetKeepingWork(preset);
  showTab('Trial');
  const { design } = check(useDraft.getState().draft);
  if (design) await (await import('./trial')).train(design);
}
