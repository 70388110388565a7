/** Lets a thread's owner come between two batches of generated rows, however deep in a computation they are asked for. */

type Pause = () => Promise<void> | undefined;

let pause: Pause = () => undefined;

/** The function is awaited before each batch that this thread generates. */
export function setPause(wanted: Pause): void {
  pause = wanted;
}

export const pauseBeforeBatch: Pause = () => pause();
