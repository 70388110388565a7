import { parentPort, workerData } from 'node:worker_threads';
import { packerOf } from '../../engine/bundle/pack';
import { planBundle } from '../../engine/bundle/plan-bundle';
import { vmRunner } from '../code-runner';
import type { PackerTask } from './packer';

// The main thread has already refused code that the user did not allow.
const { design, extent, compress }: PackerTask = workerData;
const pack = packerOf(planBundle(design, vmRunner(), extent), compress);
parentPort?.on('message', async (index: number) => {
  const packed = await pack(index);
  parentPort?.postMessage(packed, [packed.data.buffer]);
});
