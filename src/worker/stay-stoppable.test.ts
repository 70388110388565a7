import { afterEach, expect, it, vi } from 'vitest';
import { openDesign } from '../engine/design/design';
import { setPause } from '../engine/rows/pause';
import { sequencesDatasetOf } from '../engine/sequences/dataset';
import { stayStoppable } from './stay-stoppable';

afterEach(() => {
  setPause(() => undefined);
  vi.restoreAllMocks();
});

/** Generates rows while a message waits, and says whether that message came in before the last batch. */
async function hearsMessageWhileGenerating() {
  const { train } = sequencesDatasetOf(openDesign({ kind: 'sequences', num_train: 5000 }).design);
  const { port1, port2 } = new MessageChannel();
  let hasHeard = false;
  port1.onmessage = () => {
    hasHeard = true;
  };
  port2.postMessage('stop');
  for await (const _ of train.batches());
  port1.close();
  return hasHeard;
}

it('returns to the event loop between batches, once a task has run for a while', async () => {
  let [now, step] = [0, 0];
  vi.spyOn(performance, 'now').mockImplementation(() => {
    now += step;
    return now;
  });
  stayStoppable();
  expect(await hearsMessageWhileGenerating()).toBe(false);
  step = 15;
  expect(await hearsMessageWhileGenerating()).toBe(true);
});
