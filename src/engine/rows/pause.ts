/** Lets a thread's owner come between the steps of a long computation on rows, such as between two batches. */

type Pause = () => Promise<void> | undefined;

let chosen: Pause = () => undefined;

/** Sets what this thread does at each pause, which by default is nothing. */
export function setPause(wanted: Pause): void {
  chosen = wanted;
}

export const pause: Pause = () => chosen();
