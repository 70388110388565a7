/** Shares a list of work among threads, without messages between them. */

/** Counters that threads share, from which each takes the next turn when it is free. */
export type Turns = Int32Array;

/** Turns are taken from either end of the list, until the two meet. */
export type End = 'first' | 'last';

const COUNTER = { all: 0, first: 1, last: 2 };

export const newTurns = (): Turns => new Int32Array(new SharedArrayBuffer(4 * Object.keys(COUNTER).length));

export function* takeTurns(turns: Turns, count: number, end: End = 'first'): Generator<number> {
  while (Atomics.add(turns, COUNTER.all, 1) < count) {
    const taken = Atomics.add(turns, COUNTER[end], 1);
    yield end === 'first' ? taken : count - 1 - taken;
  }
}
