/** Shares orders out among threads, and hands back what they made in order. Memory is bounded by the number of threads. */
import type { BuildTask, BuiltFile, FileBuilder } from './file-builder';

/** With a second order waiting, a helper has no pause while its result travels. */
const ORDERS_IN_HAND = 2;
/** For each thread, how many results may be ahead of the one that is due. */
const ORDERS_AHEAD = 3;

export interface ThreadPool {
  /** This thread's file builder, which is used whenever the result that is due has not come. */
  readonly own: FileBuilder;
  /** Other threads, each from when it is ready. */
  readonly helpers: readonly Promise<FileBuilder>[];
  /** Lets the helpers' messages in. It may throw to stop the run. */
  pause(): Promise<void>;
}

/** A result is valid until the next one is asked for. */
export async function* buildInOrder(
  orders: readonly BuildTask[],
  { own, helpers, pause }: ThreadPool,
): AsyncGenerator<BuiltFile> {
  const results = new Map<number, Promise<BuiltFile>>();
  const settled = new Set<number>();
  const spares: ArrayBuffer[] = [];
  const freeHands: FileBuilder[] = [];
  let [due, next] = [0, 0];
  const hasWork = (): boolean => next < Math.min(orders.length, due + ORDERS_AHEAD * (helpers.length + 1));
  // A failure is thrown when its turn comes.
  const give = async (builder: FileBuilder): Promise<void> => {
    const turn = next++;
    const result = builder(orders[turn], spares.pop());
    results.set(turn, result);
    await result.catch(() => undefined);
    settled.add(turn);
  };
  const deal = (...freed: FileBuilder[]): void => {
    freeHands.push(...freed);
    while (freeHands.length > 0 && hasWork()) {
      const [helper] = freeHands.splice(0, 1);
      void give(helper).then(() => deal(helper));
    }
  };
  // The others do the work of a helper that never starts.
  for (const helper of helpers)
    helper.then(
      (builder) => deal(...Array(ORDERS_IN_HAND).fill(builder)),
      () => undefined,
    );

  try {
    for (; due < orders.length; due++) {
      deal();
      await pause();
      while (!settled.has(due) && hasWork()) {
        await give(own);
        if (!settled.has(due)) await pause();
      }
      const made = await (results.get(due) as Promise<BuiltFile>);
      results.delete(due);
      settled.delete(due);
      yield made;
      spares.push(made.data.buffer);
    }
  } finally {
    next = orders.length;
  }
}
