/** Calls the services of another thread through a port. */
import { MessagePort, type Worker } from 'node:worker_threads';

export interface Call<Services> {
  readonly id: number;
  readonly service: keyof Services;
  readonly values: readonly unknown[];
}

export type Reply = { readonly id: number; readonly result: unknown } | { readonly bytes: number };

type Service = (...values: never[]) => Promise<unknown>;

/** The services are called as functions. Buffers and ports among their arguments move to the other thread. */
export class Caller<Services extends Record<keyof Services, Service>> {
  private readonly waiting = new Map<number, (result: unknown) => void>();
  private calls = 0;
  /** This is called now and then with the number of bytes that the thread has written since. */
  onBytes: (bytes: number) => void = () => undefined;

  /** Once `ended` is aborted, every call fails with its reason. */
  constructor(
    private readonly port: Worker | MessagePort,
    readonly ended: AbortSignal,
  ) {
    port.on('message', (reply: Reply) =>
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
      const moved = (values as unknown[]).filter(
        (value) => value instanceof ArrayBuffer || value instanceof MessagePort,
      );
      this.port.postMessage({ id, service, values } satisfies Call<Services>, moved);
    }) as ReturnType<Services[Name]>;
  }
}
