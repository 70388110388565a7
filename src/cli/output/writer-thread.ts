import { parentPort, workerData } from 'node:worker_threads';
import { planBundle } from '../../engine/bundle/plan-bundle';
import { vmRunner } from '../code-runner';
import { type ThreadTask, writeTakenFiles } from './pool';

// The main thread has already refused code that the user did not allow.
const task: ThreadTask = workerData;
await writeTakenFiles(planBundle(task.design, vmRunner(), task.extent), task, (report) =>
  parentPort?.postMessage(report),
);
