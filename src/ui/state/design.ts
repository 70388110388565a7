/** The store of the draft that the user edits, with its checks and its undo history. */
import { temporal } from 'zundo';
import { create } from 'zustand';
import { type Design, type Kind, openDesignQuickly, withDefaults } from '../../engine/design/design';
import { PRESETS, type Preset } from '../../engine/design/presets';
import { GRAPH_KEYS } from '../../engine/facts/settings/schema';
import { withoutDerivedSizes } from '../../engine/sequences/design-generators';
import { oncePer } from '../../engine/settings/once-per';
import { InputError, type Problem } from '../../engine/settings/problem';
import { applies, isDefault, type Setting, type Values } from '../../engine/settings/setting';
import { type Draft, SETTINGS, type Work, withoutEntry, withSetting } from './draft';

export interface DraftState extends Work {
  /** The last draft of the other kind (facts or sequences), which comes back when the user switches kind. */
  readonly shelved?: Draft;
  /** For each kind, the name of the preset that its draft started from, if it did. */
  readonly startedFrom: Readonly<Partial<Record<Kind, string>>>;
  /** The name of the file whose table gave the draft of facts its graph. It is no part of the design. */
  readonly tableName?: string;
}

export interface Checked {
  /** The checked design. It is absent while there are problems. */
  readonly design?: Design;
  readonly problems: readonly Problem[];
  readonly warnings: readonly Problem[];
}

const UNDO_STEPS = 200;

const draftOf = oncePer(({ settings }: Preset): Draft => withDefaults(settings));

function firstDraft(kind: Kind): Draft {
  const preset = PRESETS.find(({ settings }) => settings.kind === kind);
  return preset ? draftOf(preset) : withDefaults({ kind });
}

const FIRST_STATE: DraftState = {
  draft: draftOf(PRESETS[0]),
  parked: {},
  shelved: undefined,
  tableName: undefined,
  startedFrom: { [PRESETS[0].settings.kind]: PRESETS[0].name },
};

export const useDraft = create<DraftState>()(temporal(() => FIRST_STATE, { limit: UNDO_STEPS }));

const checkedDrafts = new WeakMap<Draft, Checked>();

/** The same draft always gives the same objects, so that what depends on the design can compare it by identity. */
export function check(draft: Draft): Checked {
  let checked = checkedDrafts.get(draft);
  if (!checked) {
    try {
      checked = { ...openDesignQuickly(withoutDerivedSizes(draft)), problems: [] };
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

/** What a worker found wrong with a design by generating some of it, which is too slow for the page's thread. */
export const useRefusal = create<{ readonly design?: Design; readonly problems: readonly Problem[] }>(() => ({
  problems: [],
}));

const NO_WARNINGS: readonly Problem[] = [];

export function useChecked(): Checked {
  const checked = useDraft(({ draft }) => check(draft));
  const problems = useTextProblems((state) => state.problems);
  const refusal = useRefusal();
  if (problems.length > 0) return { problems, warnings: NO_WARNINGS };
  return refusal.design && refusal.design === checked.design
    ? { problems: refusal.problems, warnings: NO_WARNINGS }
    : checked;
}

export function shownSettings(draft: Draft): Setting[] {
  const isStored = ({ key }: Setting): boolean =>
    Boolean(draft.stored_graph) && GRAPH_KEYS.some((other) => other === key);
  // A file can set what does not apply. That stays in view, beside its warning.
  return SETTINGS[draft.kind].filter(
    (setting) => !isStored(setting) && (applies(setting, draft) || !isDefault(setting, draft[setting.key])),
  );
}

/** Whether a draft gives the same design as a preset, also if it has spelled out some defaults on the way. */
export function isSameAsPreset(draft: Draft, preset: Preset): boolean {
  // Checking a preset takes milliseconds, so its plain values are compared first.
  const isAlike = Object.entries(withoutDerivedSizes(preset.settings)).every(
    ([key, value]) => typeof value === 'object' || value === undefined || draft[key] === value,
  );
  return isAlike && JSON.stringify(check(draft).design) === JSON.stringify(check(draftOf(preset)).design);
}

/** The preset that a draft is the same as. Such a draft holds no work. */
export function presetOf(draft: Draft): Preset | undefined {
  return draft.stored_graph ? undefined : PRESETS.find((preset) => isSameAsPreset(draft, preset));
}

/** The setting that is being dragged or typed. Its changes are one undo step until `endGesture`. */
let gestureKey: string | undefined;

export function endGesture(): void {
  gestureKey = undefined;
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

/** Changes several settings at once, none of which decides whether another applies. */
export function editSettings(values: Values): void {
  changeInGesture(Object.keys(values).join(), ({ draft }) => ({ draft: { ...draft, ...values } }));
}

/** A change that is an undo step of its own. */
export function setSetting(key: string, value: unknown): void {
  endGesture();
  editSetting(key, value);
  endGesture();
}

export function removeEntry(key: string, place: number): void {
  endGesture();
  useDraft.setState((state) => withoutEntry(state, key, place));
}

/** The table's name lasts while the draft of facts has the same graph, also while that draft is shelved. */
function tableNameAfter({ draft: old, shelved, tableName }: DraftState, draft: Draft): string | undefined {
  if (tableName === undefined || draft.kind !== 'facts') return tableName;
  const oldGraph = (old.kind === 'facts' ? old : shelved)?.stored_graph;
  return JSON.stringify(oldGraph) === JSON.stringify(draft.stored_graph) ? tableName : undefined;
}

function withDraft(before: DraftState, draft: Draft, preset: string | undefined): DraftState {
  return {
    draft,
    parked: {},
    shelved: before.draft.kind === draft.kind ? before.shelved : before.draft,
    startedFrom: { ...before.startedFrom, [draft.kind]: preset },
    tableName: tableNameAfter(before, draft),
  };
}

/** Replaces all settings, as typing in the text view does: one undo step until `endGesture`. */
export function editDraft(settings: Values): void {
  const draft = withDefaults(settings);
  changeInGesture('', (before) => {
    const isSameKind = before.draft.kind === draft.kind;
    return withDraft(before, draft, isSameKind ? before.startedFrom[draft.kind] : undefined);
  });
}

/** Opens another design, as an undo step of its own. `tableName` is that of the file, if it is made from a table. */
export function replaceDraft(settings: Values, tableName?: string): void {
  const draft = withDefaults(settings);
  endGesture();
  useDraft.setState((before) => ({
    ...withDraft(before, draft, presetOf(draft)?.name),
    ...(tableName && { tableName }),
  }));
}

export function switchKind(kind: Kind): void {
  const { draft, shelved = firstDraft(kind), startedFrom } = useDraft.getState();
  if (draft.kind === kind) return;
  endGesture();
  useDraft.setState((before) => withDraft(before, shelved, startedFrom[kind] ?? presetOf(shelved)?.name));
}

export function undo(): void {
  endGesture();
  useDraft.temporal.getState().undo();
}

export function redo(): void {
  endGesture();
  useDraft.temporal.getState().redo();
}
