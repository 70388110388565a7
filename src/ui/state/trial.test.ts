// @vitest-environment happy-dom

import { beforeEach, expect, it } from 'vitest';
import { openDesign } from '../../engine/design/design';
import { slowIt } from '../../engine/testing/effort';
import { until } from '../testing/workers';
import { forgetEarlierRuns, stop, togglePause, train, useTrial } from './trial';

const designOf = (steps, more) =>
  openDesign({ subjects: 9, relationships: 2, objects: 3, trial: { layers: 1, width: 8, heads: 1, steps }, ...more })
    .design;

beforeEach(() => useTrial.setState(useTrial.getInitialState()));

slowIt("trains a sweep's variants in turn, and lists the latest first", async () => {
  await train(designOf(3, { sweep: { seed: [5, 6] } }));
  expect(useTrial.getState()).toMatchObject({
    status: 'idle',
    hasModel: true,
    runs: [6, 5].map((seed) => ({ design: { seed }, report: { isOver: true } })),
    swept: [{ values: [5] }, { values: [6] }],
  });
  forgetEarlierRuns();
  expect(useTrial.getState().runs).toMatchObject([{ number: 2 }]);
});

it('ignores a second start, and keeps the model of a run that is paused and then stopped', async () => {
  const running = train(designOf(100_000));
  await train(designOf(3));
  await until(useTrial, ({ status }) => status === 'running');
  togglePause();
  stop();
  await running;
  expect(useTrial.getState()).toMatchObject({ hasModel: true, runs: [{ design: { trial: { steps: 100_000 } } }] });
});

it('leaves no run and no failure when it is stopped before its first step', async () => {
  const running = train(designOf(3));
  stop();
  await running;
  expect(useTrial.getState()).toMatchObject({ status: 'idle', runs: [], failure: undefined });
});
