/** The main thread's side of a worker thread: it starts `thread.ts`, calls its services and stops it. */
import { Worker } from 'node:worker_threads';
import { InputError } from '../../engine/settings/problem';
import { LAUNCHER_FILE } from '../locations';
import { Caller } from './caller';
import type { Services } from './thread';

/** A signal that is aborted, with the reason, once the thread has ended. */
function endOf(worker: Worker): AbortSignal {
  const ending = new AbortController();
  // An error loses its class on the way from another thread.
  worker.on('error', (error) =>
    ending.abort('problems' in error ? new InputError(...(error as InputError).problems) : error),
  );
  worker.on('exit', () => ending.abort(new Error('A worker stopped. Try again with fewer --workers.')));
  return ending.signal;
}

export class Thread extends Caller<Services> {
  constructor(private readonly worker = new Worker(LAUNCHER_FILE)) {
    super(worker, endOf(worker));
  }

  async stop(): Promise<void> {
    await this.worker.terminate();
  }
}
