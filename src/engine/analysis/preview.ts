/** A preview as plain data: its headline figures, its sections of charts, and its failed checks. */
import type { Chart } from './charts/chart';
import type { Issue } from './measures/checks';

export interface Figure {
  readonly id: string;
  readonly label: string;
  /** Null where the measure is not defined. */
  readonly value: number | null;
  /** Shown with decimals; others are counts. */
  readonly fraction?: boolean;
  readonly percent?: boolean;
  readonly approximate?: boolean;
  /** Whether it says little about this design, and so folds away. */
  readonly general?: boolean;
  /** Whether its value is still to come. */
  readonly awaited?: boolean;
  readonly unit?: string;
  readonly note?: string;
}

/** The figures, with those that have arrived in their places. */
export function withArrived(figures: readonly Figure[], arrived: readonly Figure[]): Figure[] {
  return figures.map((figure) => arrived.find(({ id }) => id === figure.id) ?? figure);
}

export interface Section {
  readonly id: string;
  readonly title: string;
  readonly charts: readonly Chart[];
  /** Whether every design has it. Those that answer a design's own question come first, and the others fold away. */
  readonly general?: boolean;
}

export interface Preview {
  readonly figures: readonly Figure[];
  readonly checks?: { readonly issues: readonly Issue[]; readonly basis: string };
  readonly sections: readonly Section[];
  /** Whether a thorough look would use a larger sample. */
  readonly refinable: boolean;
}

/** A quick preview keeps up with a dragged slider; a thorough one follows when the slider rests. */
export type Effort = 'quick' | 'thorough';

/** The general sections take most of the time, and are made only when they are unfolded. */
export type Scope = 'lead' | 'all';
