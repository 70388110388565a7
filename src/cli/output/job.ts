import type { BundlePlan } from '../../engine/bundle/plan';
import type { Extent } from '../../engine/bundle/plan-bundle';
import type { Design } from '../../engine/design/design';

/** One run of the command, whatever it writes to. */
export interface Job {
  readonly design: Design;
  readonly extent: Extent;
  readonly plan: BundlePlan;
  /** About how large the bundle will be. */
  readonly bytes: number;
  readonly force: boolean;
  readonly signal: AbortSignal;
  onBytes(bytes: number): void;
}
