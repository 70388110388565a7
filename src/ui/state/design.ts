import { temporal } from 'zundo';
import { create } from 'zustand';
import { type Design, type Kind, kindOf, openDesign, SCHEMAS } from '../../engine/design/design';
import { PRESETS } from '../../engine/design/presets';
import { editSchema } from '../../engine/facts/edit-schema';
import { GRAPH_KEYS } from '../../engine/facts/schema';
import { withoutDerivedSizes } from '../../engine/sequences/open';
import { soleGenerator } from '../../engine/sequences/schema';
import { InputError, type Problem } from '../../engine/settings/problem';
import { applies, isDefault, type Setting, settingsOf, type Values } from '../../engine/settings/setting';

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
export const EDIT_SETTINGS = settingsOf(editSchema);
const UNDO_STEPS = 200;

const defaultsOf = (settings: readonly Setting[]): Values =>
  Object.fromEntries(settings.map((setting) => [setting.key, setting.default]));

export function withEditDefaults(edit: Values): Values {
  return { ...defaultsOf(EDIT_SETTINGS), ...edit };
}

export function draftOf(settings: Values): Draft {
  const kind = kindOf(settings);
  return { ...defaultsOf(SETTINGS[kind]), ...withoutDerivedSizes(settings), kind };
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

/** What is wrong with the text view's text. While anything is, the draft is not what the user sees, and is not used. */
export const useTextProblems = create<{ readonly problems: readonly Problem[] }>(() => ({ problems: [] }));

const NO_WARNINGS: readonly Problem[] = [];

export function useChecked(): Checked {
  const checked = useDraft(({ draft }) => check(draft));
  const problems = useTextProblems((state) => state.problems);
  return problems.length > 0 ? { problems, warnings: NO_WARNINGS } : checked;
}

export function shownSettings(draft: Draft): Setting[] {
  const isStored = ({ key }: Setting): boolean =>
    Boolean(draft.stored_graph) && GRAPH_KEYS.some((other) => other === key);
  // A file can set what does not apply. That stays in view, beside its warning.
  return SETTINGS[draft.kind].filter(
    (setting) => !isStored(setting) && (applies(setting, draft) || !isDefault(setting, draft[setting.key])),
  );
}

/** Whether a draft is just a preset, and so holds no work. */
export function isUntouched(draft: Draft): boolean {
  return PRESETS.some(({ settings }) => JSON.stringify(draftOf(settings)) === JSON.stringify(draft));
}

/** The setting that is being dragged or typed. Its changes are one undo step until `endGesture`. */
let gestureKey: string | undefined;

export function endGesture(): void {
  gestureKey = undefined;
}

/** Parks the values of settings that a change stops applying, and brings back those that it makes apply again. */
function settle(
  settings: readonly Setting[],
  before: Values,
  after: Values,
  parked: Record<string, unknown>,
  prefix = '',
): Values {
  const changed: Record<string, unknown> = {};
  for (const setting of settings) {
    const path = prefix + setting.key;
    if (applies(setting, before) === applies(setting, { ...after, ...changed })) continue;
    if (applies(setting, before)) {
      parked[path] = after[setting.key];
      changed[setting.key] = setting.default;
    } else if (path in parked) {
      changed[setting.key] = parked[path];
      delete parked[path];
    }
  }
  return changed;
}

/** `path` is a key, or `edits.2.key` for a setting of an edit. */
function withSetting({ draft: before, parked: parkedBefore }: DraftState, path: string, value: unknown): DraftState {
  const parked = { ...parkedBefore };
  const [key, editPlace, editKey] = path.split('.');
  const edited = editKey ? before : { ...before, [key]: value };
  const draft: Draft = {
    ...edited,
    ...settle(SETTINGS[before.kind], before, edited, parked),
    ...(key === 'generator' && { test_overrides: {}, ...soleGenerator(edited)?.defaults }),
  };
  if (!Array.isArray(draft.edits) || path === 'edits') return { draft, parked };

  const edits = draft.edits.map((given, place) => {
    const old = withEditDefaults(given);
    const edit = String(place) === editPlace ? { ...old, [editKey]: value } : old;
    return {
      ...edit,
      ...settle(EDIT_SETTINGS, { ...before, ...old }, { ...draft, ...edit }, parked, `edits.${place}.`),
    };
  });
  return { draft: { ...draft, edits }, parked };
}

function changeInGesture(key: string, change: (state: DraftState) => Partial<DraftState>): void {
  const history = useDraft.temporal.getState();
  if (gestureKey === key) history.pause();
  useDraft.setState(change);
  history.resume();
  gestureKey = key;
}

export function editSetting(path: string, value: unknown): void {
  if (useDraft.getState().draft[path] !== value) changeInGesture(path, (state) => withSetting(state, path, value));
}

/** A change that is an undo step of its own. */
export function setSetting(key: string, value: unknown): void {
  endGesture();
  editSetting(key, value);
  endGesture();
}

/** Replaces all settings, as typing in the text view does: one undo step until `endGesture`. */
export function editDraft(settings: Values): void {
  const draft = draftOf(settings);
  changeInGesture('', (before) => ({
    draft,
    parked: {},
    shelved: before.draft.kind === draft.kind ? before.shelved : before.draft,
  }));
}

export function replaceDraft(settings: Values): void {
  endGesture();
  editDraft(settings);
  endGesture();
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
