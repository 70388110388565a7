/**
 * The named designs kept in the browser. Each has a storage key of its own, so that tabs never overwrite each other's.
 */
import { create } from 'zustand';
import { withDefaults } from '../../engine/design/design';
import { isRecord } from '../../engine/settings/is-record';
import type { Values } from '../../engine/settings/setting';
import { presetOf, replaceDraft, useDraft } from './design';
import type { Draft } from './draft';

const PREFIX = 'tokenloom.design.';

export interface KeptDesign {
  readonly id: string;
  readonly name: string;
  /** When the design was kept, in milliseconds since 1970. */
  readonly time: number;
  readonly draft: Draft;
}

/** An entry that cannot be read is passed over, and left where it is. */
function readEntry(key: string): KeptDesign[] {
  try {
    const saved: unknown = JSON.parse(localStorage.getItem(key) ?? 'null');
    if (!isRecord(saved) || !isRecord(saved.draft)) return [];
    const id = key.slice(PREFIX.length);
    return [{ id, name: String(saved.name), time: Number(saved.time) || 0, draft: withDefaults(saved.draft) }];
  } catch {
    return [];
  }
}

function readAll(): KeptDesign[] {
  try {
    const keys = Object.keys(localStorage).filter((key) => key.startsWith(PREFIX));
    return keys.flatMap(readEntry).sort((a, b) => b.time - a.time);
  } catch {
    return [];
  }
}

export const useKept = create<{ readonly designs: readonly KeptDesign[]; readonly failed: boolean }>(() => ({
  designs: readAll(),
  failed: false,
}));

window.addEventListener('storage', ({ key }) => {
  if (key === null || key.startsWith(PREFIX)) useKept.setState({ designs: readAll() });
});

function change(write: () => void): boolean {
  try {
    write();
    useKept.setState({ designs: readAll(), failed: false });
    return true;
  } catch {
    useKept.setState({ failed: true });
    return false;
  }
}

export function newId(): string {
  return crypto.getRandomValues(new Uint32Array(2)).join('-');
}

/** Stores a design, and returns whether the browser accepted it. */
export function store({ id, ...design }: KeptDesign): boolean {
  return change(() => localStorage.setItem(PREFIX + id, JSON.stringify({ version: 1, ...design })));
}

export function keep(name: string, draft: Draft, id = newId()): boolean {
  return store({ id, name, time: Date.now(), draft });
}

export function remove({ id }: KeptDesign): void {
  change(() => localStorage.removeItem(PREFIX + id));
}

/**
 * Keeps work that is about to be replaced, unless it is only a preset or the list has it already. An earlier rescue from
 * the same source is brought up to date, unless the user has renamed it. False if the browser did not take it.
 */
export function rescue(name: string, draft: Draft | undefined, source = newId()): boolean {
  if (!draft || presetOf(draft)) return true;
  const all = readAll();
  const text = JSON.stringify(withDefaults(draft));
  const earlier = all.find(
    (kept) => kept.id.startsWith(`${source}.`) && kept.name === name && kept.draft.kind === draft.kind,
  );
  return (
    all.some((kept) => JSON.stringify(kept.draft) === text) || keep(name, draft, earlier?.id ?? `${source}.${newId()}`)
  );
}

/** Replaces the draft from outside the form. Work of that kind is first kept under a name; true if there was any. */
export function replaceKeepingWork(settings: Values, name: string): boolean {
  const { draft, shelved } = useDraft.getState();
  const replaced = draft.kind === settings.kind ? draft : shelved;
  const isKept = replaced !== undefined && !presetOf(replaced) && rescue(name, replaced);
  replaceDraft(settings);
  return isKept;
}
