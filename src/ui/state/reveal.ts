/** Lets an action bring a setting of the form into view, even if it is folded away or not yet drawn. */
import { create } from 'zustand';

interface Reveal {
  /** The dotted path of the setting, until its field has come into view. */
  readonly path?: string;
  readonly takesFocus?: boolean;
}

export const useReveal = create<Reveal>(() => ({}));

export function revealSetting(path: string, { takesFocus = false } = {}): void {
  useReveal.setState({ path, takesFocus });
}

/** Whether the setting to reveal is one of these or lies inside one, so that what holds them has to unfold. */
export function useRevealsAnyOf(paths: readonly string[]): boolean {
  return useReveal(({ path }) => path !== undefined && paths.some((each) => `${path}.`.startsWith(`${each}.`)));
}
