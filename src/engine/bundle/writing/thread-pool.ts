/** Shares tasks out among threads, and hands back their results in order. Memory is bounded by the number of threads. */
import type { BuildTask, BuiltFile, FileBuilder } from './file-builder';

/** With a second task waiting, a helper has no pause while its result travels. */
const TASKS_PER_HELPER = 2;
/** For each thread, how many results may be ahead of the one that is due. */
const RESULTS_AHEAD = 3;

export interface ThreadPool {
  /** This thread's file builder, which is used whenever the result that is due has not come. */
  readonly own: FileBuilder;
  /** The builders of other threads. Each is used from when it is ready. */
  readonly helpers: readonly Promise<FileBuilder>[];
  /** Lets the helpers' messages in. It may throw to stop the run. */
  pause(): Promise<void>;
}

/** A result is valid until the next one is asked for. */
export async function* buildInOrder(
  tasks: readonly BuildTask[],
  { own, helpers, pause }: ThreadPool,
): AsyncGenerator<BuiltFile> {
  const results = new Map<number, Promise<BuiltFile>>();
  const settled = new Set<number>();
  const spares: ArrayBuffer[] = [];
  const idleBuilders: FileBuilder[] = [];
  let [due, next] = [0, 0];
  const hasWork = (): boolean => next < Math.min(tasks.length, due + RESULTS_AHEAD * (helpers.length + 1));
  // A failure is thrown when its turn comes.
  const runNextTask = async (builder: FileBuilder): Promise<void> => {
    const turn = next++;
    const result = builder(tasks[turn], spares.pop());
    results.set(turn, result);
    await result.catch(() => undefined);
    settled.add(turn);
  };
  const dispatch = (...freed: FileBuilder[]): void => {
    idleBuilders.push(...freed);
    while (idleBuilders.length > 0 && hasWork()) {
      const [helper] = idleBuilders.splice(0, 1);
      void runNextTask(helper).then(() => dispatch(helper));
    }
  };
  // The others do the work of a helper that never starts.
  for (const helper of helpers)
    helper.then(
      (builder) => dispatch(...Array(TASKS_PER_HELPER).fill(builder)),
      () => undefined,
    );

  try {
    for (; due < tasks.length; due++) {
      dispatch();
      await pause();
      while (!settled.has(due) && hasWork()) {
        await runNextTask(own);
        if (!settled.has(due)) await pause();
      }
      const built = await (results.get(due) as Promise<BuiltFile>);
      results.delete(due);
      settled.delete(due);
      yield built;
      spares.push(built.data.buffer);
    }
  } finally {
    next = tasks.length;
  }
}
