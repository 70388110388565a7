/** Shares a list of work among threads, without messages between them. */

/** A counter that threads share, from which each takes the next turn when it is free. */
export type Turns = Int32Array;

export const newTurns = (): Turns => new Int32Array(new SharedArrayBuffer(4));

export function* takeTurns(turns: Turns, count: number): Generator<number> {
  for (let turn = Atomics.add(turns, 0, 1); turn < count; turn = Atomics.add(turns, 0, 1)) yield turn;
}
