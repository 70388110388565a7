/** Shares orders out among threads, and hands back what they made in order. Memory is bounded by the number of threads. */
import type { Made, Maker, Order } from './maker';

/** With a second order waiting, a helper has no pause while its result travels. */
const ORDERS_IN_HAND = 2;
/** For each thread, how many results may be ahead of the one that is due. */
const ORDERS_AHEAD = 3;

export interface Crew {
  /** This thread's maker, which is used whenever the result that is due has not come. */
  readonly own: Maker;
  /** Other threads, each from when it is ready. */
  readonly helpers: readonly Promise<Maker>[];
  /** Lets the helpers' messages in. It may throw to stop the run. */
  pause(): Promise<void>;
}

/** A result is valid until the next one is asked for. */
export async function* madeInOrder(orders: readonly Order[], { own, helpers, pause }: Crew): AsyncGenerator<Made> {
  const results = new Map<number, Promise<Made>>();
  const settled = new Set<number>();
  const spares: ArrayBuffer[] = [];
  const freeHands: Maker[] = [];
  let [due, next] = [0, 0];
  const hasWork = (): boolean => next < Math.min(orders.length, due + ORDERS_AHEAD * (helpers.length + 1));
  // A failure is thrown when its turn comes.
  const give = async (maker: Maker): Promise<void> => {
    const turn = next++;
    const result = maker(orders[turn], spares.pop());
    results.set(turn, result);
    await result.catch(() => undefined);
    settled.add(turn);
  };
  const deal = (...freed: Maker[]): void => {
    freeHands.push(...freed);
    while (freeHands.length > 0 && hasWork()) {
      const [helper] = freeHands.splice(0, 1);
      void give(helper).then(() => deal(helper));
    }
  };
  // The others do the work of a helper that never starts.
  for (const helper of helpers)
    helper.then(
      (maker) => deal(...Array(ORDERS_IN_HAND).fill(maker)),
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
      const made = await (results.get(due) as Promise<Made>);
      results.delete(due);
      settled.delete(due);
      yield made;
      spares.push(made.data.buffer);
    }
  } finally {
    next = orders.length;
  }
}
