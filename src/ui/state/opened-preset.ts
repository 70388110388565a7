/** Opens presets, and tells which one the design on screen started from. */
import { PRESETS, type Preset } from '../../engine/design/presets';
import { isSameAsPreset, replaceDraft, useDraft } from './design';
import { replaceKeepingWork } from './kept-designs';
import { notify } from './notices';
import { backToDesign } from './view';

export interface OpenedPreset {
  readonly preset: Preset;
  readonly isChanged: boolean;
}

export function useOpenedPreset(): OpenedPreset | undefined {
  const preset = useDraft(({ draft, startedFrom }) => PRESETS.find(({ name }) => name === startedFrom[draft.kind]));
  const isChanged = useDraft(({ draft }) => preset !== undefined && !isSameAsPreset(draft, preset));
  return preset && { preset, isChanged };
}

/** Opens a preset, after saving in the browser any work that it replaces. */
export function openPresetKeepingWork({ name, settings }: Preset): void {
  if (replaceKeepingWork(settings, 'Before an example was opened'))
    notify('success', `Opened "${name}"`, [
      'Undo brings back your own design, which is also under Open, in Saved designs.',
    ]);
}

/** A preset of the other kind replaces a draft that is out of sight, so the user might not know that it is gone. */
export function openPreset(preset: Preset): void {
  backToDesign();
  if (preset.settings.kind === useDraft.getState().draft.kind) replaceDraft(preset.settings);
  else openPresetKeepingWork(preset);
}
