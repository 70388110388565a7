import { Worker } from 'node:worker_threads';
import { InputError } from '../../engine/settings/problem';
import { THREAD_FILE } from '../locations';
import type { Services } from './thread';

export interface Call {
  readonly id: number;
  readonly service: keyof Services;
  readonly values: readonly unknown[];
}

export type Reply = { readonly id: number; readonly result: unknown } | { readonly bytes: number };

/** Another thread, whose services are called as functions. Buffers among their arguments move to it. */
export class Thread {
  private readonly worker = new Worker(THREAD_FILE);
  private readonly waiting = new Map<number, (result: unknown) => void>();
  private readonly ending = new AbortController();
  /** Aborted with the reason, once the thread has ended. */
  readonly ended = this.ending.signal;
  private calls = 0;
  /** Told of each chunk that the thread writes. */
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

/** A counter that threads share, from which each takes the next turn when it is free. */
export type Turns = Int32Array;

export const newTurns = (): Turns => new Int32Array(new SharedArrayBuffer(4));

export function* takeTurns(turns: Turns, count: number): Generator<number> {
  for (let turn = Atomics.add(turns, 0, 1); turn < count; turn = Atomics.add(turns, 0, 1)) yield turn;
}
