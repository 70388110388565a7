import { onTestFinished } from 'vitest';
import { IS_QUICK_RUN } from '../../engine/testing/effort';
import { scratchFolder, wordsOf } from './command';

/**
 * A scratch folder that is removed when the running test ends. Its `call` is like `run`, for tests in which the process
 * is not the point: a quick run calls the command's source in this process, and a full run starts the built command.
 */
export function newScratch() {
  const scratch = scratchFolder();
  onTestFinished(scratch.remove);
  async function call(line, { input } = {}) {
    if (!IS_QUICK_RUN) return scratch.run(line, { input });
    const { runInProcess } = await import('./in-process');
    return runInProcess(wordsOf(line), { cwd: scratch.folder, input });
  }
  return { ...scratch, call };
}
