/** The note above the form on the preset that the design started from: its idea, and the way to each of its settings. */
import { type ReactNode, useEffect, useRef } from 'react';
import type { Preset } from '../../engine/design/presets';
import { groupsSetBy } from './group-order';

export const idOfGroup = (title: string): string => `group-${title.replaceAll(' ', '-')}`;

export function goToGroup(title: string): void {
  const group = document.getElementById(idOfGroup(title));
  if (!(group instanceof HTMLDetailsElement)) return;
  group.open = true;
  group.scrollIntoView();
  group.querySelector('summary')?.focus();
}

/** A preset that only sets the groups which every form starts with needs no links. */
const FEWEST_LINKED_GROUPS = 3;

/** `groups` are those of the form, in its order. */
export function PresetNote({ preset, groups }: { preset: Preset; groups: readonly string[] }): ReactNode {
  const note = useRef<HTMLElement>(null);
  useEffect(() => {
    note.current?.closest('.settings')?.scrollTo(0, 0);
  }, []);
  const linked = groups.filter((title) => groupsSetBy(preset).includes(title));
  return (
    <section ref={note} className="preset-note" aria-label="The preset">
      <p>
        <strong>{preset.name}</strong> <span className="hint">{preset.idea}</span>
      </p>
      {linked.length >= FEWEST_LINKED_GROUPS && (
        <p className="group-links hint">
          It sets
          {linked.map((title) => (
            <button key={title} type="button" aria-label={`Go to ${title}`} onClick={() => goToGroup(title)}>
              {title}
            </button>
          ))}
        </p>
      )}
    </section>
  );
}
