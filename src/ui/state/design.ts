import { temporal } from 'zundo';
import { create } from 'zustand';
import { type Design, type Kind, kindOf, openDesign, SCHEMAS } from '../../engine/design/design';
import { PRESETS } from '../../engine/design/presets';
import { InputError, type Problem } from '../../engine/settings/problem';
import { applies, settingsOf, type Values } from '../../engine/settings/setting';

/** The settings as the user left them, which may not be a valid design. */
export type Draft = Values & { readonly kind: Kind };

export interface DraftState {
  readonly draft: Draft;
  /** The values of settings that stopped applying. They come back when the setting does. */
  readonly parked: Values;
  /** The last draft of the other kind. */
  readonly shelved?: Draft;
}

export interface Checked {
  /** Absent while there are problems. */
  readonly design?: Design;
  readonly problems: readonly Problem[];
  readonly warnings: readonly Problem[];
}

export const SETTINGS = { facts: settingsOf(SCHEMAS.facts), sequences: settingsOf(SCHEMAS.sequences) };
const UNDO_STEPS = 200;

export function draftOf(settings: Values): Draft {
  const kind = kindOf(settings);
  return { ...Object.fromEntries(SETTINGS[kind].map((setting) => [setting.key, setting.default])), ...settings, kind };
}

function firstDraft(kind: Kind): Draft {
  return draftOf(PRESETS.find(({ settings }) => settings.kind === kind)?.settings ?? { kind });
}

export const useDraft = create<DraftState>()(
  temporal((): DraftState => ({ draft: firstDraft('facts'), parked: {}, shelved: undefined }), { limit: UNDO_STEPS }),
);

const checkedDrafts = new WeakMap<Draft, Checked>();

/** The same draft always gives the same objects, so that what depends on the design can compare it by identity. */
export function check(draft: Draft): Checked {
  let checked = checkedDrafts.get(draft);
  if (!checked) {
    try {
      checked = { ...openDesign(draft), problems: [] };
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      checked = { problems: error.problems, warnings: [] };
    }
    checkedDrafts.set(draft, checked);
  }
  return checked;
}

export function useChecked(): Checked {
  return useDraft(({ draft }) => check(draft));
}

/** The setting that is being dragged or typed. Its changes are one undo step until `endGesture`. */
let gestureKey: string | undefined;

export function endGesture(): void {
  gestureKey = undefined;
}

function withSetting({ draft: before, parked: parkedBefore }: DraftState, key: string, value: unknown): DraftState {
  const draft: Record<string, unknown> & Draft = { ...before, [key]: value };
  const parked: Record<string, unknown> = { ...parkedBefore };
  for (const setting of SETTINGS[draft.kind]) {
    if (applies(setting, before) === applies(setting, draft)) continue;
    if (applies(setting, draft)) {
      if (setting.key in parked) draft[setting.key] = parked[setting.key];
      delete parked[setting.key];
    } else {
      parked[setting.key] = draft[setting.key];
      draft[setting.key] = setting.default;
    }
  }
  return { draft, parked };
}

export function editSetting(key: string, value: unknown): void {
  if (useDraft.getState().draft[key] === value) return;
  const history = useDraft.temporal.getState();
  if (gestureKey === key) history.pause();
  useDraft.setState((state) => withSetting(state, key, value));
  history.resume();
  gestureKey = key;
}

/** A change that is an undo step of its own. */
export function setSetting(key: string, value: unknown): void {
  endGesture();
  editSetting(key, value);
  endGesture();
}

export function replaceDraft(settings: Values): void {
  endGesture();
  const draft = draftOf(settings);
  useDraft.setState((before) => ({
    draft,
    parked: {},
    shelved: before.draft.kind === draft.kind ? before.shelved : before.draft,
  }));
}

export function switchKind(kind: Kind): void {
  const { draft, shelved } = useDraft.getState();
  if (draft.kind !== kind) replaceDraft(shelved ?? firstDraft(kind));
}

export function undo(): void {
  endGesture();
  useDraft.temporal.getState().undo();
}

export function redo(): void {
  endGesture();
  useDraft.temporal.getState().redo();
}
