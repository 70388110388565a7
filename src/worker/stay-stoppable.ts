/**
 * Chromium ends a terminated worker only once its current task is over, or after two seconds. Until then, it takes a
 * core from the preview that replaces it. So a long computation returns to the event loop now and then.
 */
import { setPause } from '../engine/rows/pause';
import { nextTask } from './next-task';

const TASK_MILLISECONDS = 20;

/** From now on, this thread ends its task at the next pause whenever that task has run for a while. */
export function stayStoppable(): void {
  let taskStart = performance.now();
  setPause(async () => {
    if (performance.now() - taskStart < TASK_MILLISECONDS) return;
    await nextTask();
    taskStart = performance.now();
  });
}
