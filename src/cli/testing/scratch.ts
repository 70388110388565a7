import { onTestFinished } from 'vitest';
import { scratchFolder } from './command';

/** A scratch folder that is removed when the running test ends. */
export function newScratch() {
  const scratch = scratchFolder();
  onTestFinished(scratch.remove);
  return scratch;
}
