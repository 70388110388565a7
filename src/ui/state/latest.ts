/**
 * Runs one task at a time. Of those that arrive meanwhile only the last runs, so a dragged slider never builds a queue
 * and answers always come in the order of their questions. Tasks handle their own errors.
 */
export function latestOnly(): (task: () => Promise<void>) => void {
  let running = false;
  let waiting: (() => Promise<void>) | undefined;
  const drain = async (): Promise<void> => {
    running = true;
    while (waiting) {
      const task = waiting;
      waiting = undefined;
      await task();
    }
    running = false;
  };
  return (task) => {
    waiting = task;
    if (!running) void drain();
  };
}
