import { parentPort, workerData } from 'node:worker_threads';
import { planBundle } from '../../engine/bundle/plan-bundle';
import { type ThreadTask, writeTakenFiles } from './pool';

const task: ThreadTask = workerData;
await writeTakenFiles(planBundle(task.design), task, (report) => parentPort?.postMessage(report));
