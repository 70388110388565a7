/** A preview as plain data: its headline figures, its sections of charts, and its failed checks. */
import type { Chart } from './charts/chart';
import type { Issue } from './measures/checks';

export interface Figure {
  readonly id: string;
  readonly label: string;
  /** The number, or null where the measure is not defined. */
  readonly value: number | null;
  /** Whether the value is shown with decimals. Otherwise it is shown as a count. */
  readonly fraction?: boolean;
  readonly percent?: boolean;
  readonly approximate?: boolean;
  /** Whether the figure says little about this design, so that the page folds it away. */
  readonly general?: boolean;
  /** Whether the value is still being computed. */
  readonly awaited?: boolean;
  readonly unit?: string;
  readonly note?: string;
}

/** The figures, in which each awaited one is replaced by the figure with the same ID in `arrived`. */
export function withArrived(figures: readonly Figure[], arrived: readonly Figure[]): Figure[] {
  return figures.map((figure) => arrived.find(({ id }) => id === figure.id) ?? figure);
}

export interface Section {
  readonly id: string;
  readonly title: string;
  readonly charts: readonly Chart[];
  /**
   * Whether the section says little about this design, so that the page folds it away. The graph, the token distribution
   * and coherence are what the preview is for, and are never general.
   */
  readonly general?: boolean;
}

export interface Preview {
  readonly figures: readonly Figure[];
  readonly checks?: { readonly issues: readonly Issue[]; readonly basis: string };
  readonly sections: readonly Section[];
  /** Whether a thorough preview would use a larger sample. */
  readonly refinable: boolean;
}

/** A quick preview keeps up with a dragged slider; a thorough one follows when the slider rests. */
export type Effort = 'quick' | 'thorough';

/**
 * Which sections a preview has. The general ones take most of the time, so they are made only when the user unfolds
 * them.
 */
export type Scope = 'main' | 'all';
