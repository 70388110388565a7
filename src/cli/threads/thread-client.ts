/** The main thread's side of a worker thread: it starts `thread.ts` and calls its services. */
import { Worker } from 'node:worker_threads';
import { InputError } from '../../engine/settings/problem';
import { THREAD_FILE } from '../locations';
import type { Call, Reply, Services } from './thread';

/** Another thread, whose services are called as functions. Buffers among their arguments move to it. */
export class Thread {
  private readonly worker = new Worker(THREAD_FILE);
  private readonly waiting = new Map<number, (result: unknown) => void>();
  private readonly ending = new AbortController();
  /** A signal that is aborted, with the reason, once the thread has ended. */
  readonly ended = this.ending.signal;
  private calls = 0;
  /** This is called with the size of each chunk that the thread writes. */
  onBytes: (bytes: number) => void = () => undefined;

  constructor() {
    // An error loses its class on the way from another thread.
    this.worker.on('error', (error) =>
      this.ending.abort('problems' in error ? new InputError(...(error as InputError).problems) : error),
    );
    this.worker.on('exit', () => this.ending.abort(new Error('A worker stopped. Try again with fewer --workers.')));
    this.worker.on('message', (reply: Reply) =>
      'bytes' in reply ? this.onBytes(reply.bytes) : this.waiting.get(reply.id)?.(reply.result),
    );
  }

  call<Name extends keyof Services>(service: Name, ...values: Parameters<Services[Name]>): ReturnType<Services[Name]> {
    const id = this.calls++;
    return new Promise<unknown>((resolve, reject) => {
      const fail = (): void => reject(this.ended.reason);
      if (this.ended.aborted) return fail();
      this.ended.addEventListener('abort', fail);
      this.waiting.set(id, (result) => {
        this.ended.removeEventListener('abort', fail);
        this.waiting.delete(id);
        resolve(result);
      });
      const buffers = (values as unknown[]).filter((value) => value instanceof ArrayBuffer);
      this.worker.postMessage({ id, service, values } satisfies Call, buffers);
    }) as ReturnType<Services[Name]>;
  }

  async stop(): Promise<void> {
    await this.worker.terminate();
  }
}
