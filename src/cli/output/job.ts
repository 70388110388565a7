/** One run of a command that writes a bundle, and the helper threads that work on it. */
import { setImmediate } from 'node:timers/promises';
import type { BundlePlan } from '../../engine/bundle/plans/plan';
import type { Extent } from '../../engine/bundle/plans/plan-bundle';
import { type FileBuilder, fileBuilderOf } from '../../engine/bundle/writing/file-builder';
import type { ThreadPool } from '../../engine/bundle/writing/thread-pool';
import type { Design } from '../../engine/design/design';

import { Thread } from '../threads/thread-client';

/** Another thread, which plans the same bundle for itself. */
export interface Helper {
  readonly thread: Thread;
  readonly loaded: Promise<void>;
}

export function startHelper(design: Design, extent: Extent): Helper {
  const thread = new Thread();
  const loaded = thread.call('load', { design, extent });
  // A run can be refused before anything waits for this.
  loaded.catch(() => undefined);
  return { thread, loaded };
}

/** One run of the command, whatever it writes to. */
export interface Job {
  readonly design: Design;
  readonly extent: Extent;
  readonly plan: BundlePlan;
  /** About how large the bundle will be. */
  readonly bytes: number;
  readonly helpers: readonly Helper[];
  readonly force: boolean;
  readonly signal: AbortSignal;
  onBytes(bytes: number): void;
}

/** The job's threads as a pool. Each helper joins the pool once its promise in `ready` is fulfilled. */
export function threadPoolOf(
  { plan, helpers, signal }: Job,
  ready: readonly Promise<unknown>[] = helpers.map(({ loaded }) => loaded),
): ThreadPool {
  return {
    own: fileBuilderOf(plan),
    helpers: helpers.map(async ({ thread }, place): Promise<FileBuilder> => {
      await ready[place];
      return (task, spare) => thread.call('make', task, spare);
    }),
    async pause() {
      await setImmediate();
      signal.throwIfAborted();
    },
  };
}
