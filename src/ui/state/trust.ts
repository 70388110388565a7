/** The code that the user wrote or agreed to run. Code that arrives in a file or a link is neither. */
import { create } from 'zustand';
import type { Design } from '../../engine/design/design';
import { usesCode } from '../../engine/design/sweep';
import { EXAMPLE_CODE } from '../../engine/sequences/custom-code';

const KEY = 'tokenloom.trusted-code';
const REMEMBERED = 20;

function remembered(): string[] {
  try {
    const saved: unknown = JSON.parse(localStorage.getItem(KEY) ?? '[]');
    return Array.isArray(saved) ? saved.filter((code) => typeof code === 'string') : [];
  } catch {
    return [];
  }
}

export const useTrust = create<{ readonly trusted: ReadonlySet<string> }>(() => ({
  trusted: new Set([...remembered(), EXAMPLE_CODE]),
}));

/** Marks code as trusted. `unfinished` is the same code a keystroke ago, which need not be remembered. */
export function trust(code: string, unfinished?: string): void {
  useTrust.setState(({ trusted }) => ({ trusted: new Set(trusted).add(code) }));
  try {
    localStorage.setItem(
      KEY,
      JSON.stringify(
        [...remembered().filter((other) => other !== code && other !== unfinished), code].slice(-REMEMBERED),
      ),
    );
  } catch {
    // The user is asked again on the next visit.
  }
}

export function mayRun(design: Design, { trusted } = useTrust.getState()): boolean {
  // A design leaves the example out while only a variant of its sweep runs it.
  return !usesCode(design) || trusted.has(design.code ?? EXAMPLE_CODE);
}

export function useMayRun(design: Design | undefined): boolean {
  return useTrust((state) => design !== undefined && mayRun(design, state));
}
