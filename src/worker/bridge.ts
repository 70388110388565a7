/** The page's handle on a Web Worker: it starts the worker, calls it through Comlink, and stops it. */
import { type Remote, wrap } from 'comlink';

interface Running<Api> {
  readonly worker: Worker;
  readonly api: Remote<Api>;
  /** The functions that reject the calls under way, which Comlink would leave waiting for ever if the worker ended. */
  readonly pending: Set<(reason: Error) => void>;
}

/** What the calls under way reject with when their worker is ended on purpose. */
export class Stopped extends Error {}

/** A Comlink worker that starts on its first call, and again after it was stopped or died. */
export class Bridge<Api> {
  private running: Running<Api> | undefined;

  constructor(private readonly createWorker: () => Worker) {}

  get busy(): boolean {
    return (this.running?.pending.size ?? 0) > 0;
  }

  call<Result>(use: (api: Remote<Api>) => Promise<Result>): Promise<Result> {
    this.running ??= this.start();
    const { api, pending } = this.running;
    return new Promise((resolve, reject) => {
      pending.add(reject);
      use(api)
        .finally(() => pending.delete(reject))
        .then(resolve, reject);
    });
  }

  stop(reason: Error = new Stopped()): void {
    const { running } = this;
    this.running = undefined;
    running?.worker.terminate();
    for (const reject of running?.pending ?? []) reject(reason);
  }

  private start(): Running<Api> {
    const worker = this.createWorker();
    worker.addEventListener('error', (event) => {
      if (this.running?.worker !== worker) return;
      this.stop(new Error(`A background worker stopped (${event.message || 'it could not be loaded'}).`));
    });
    return { worker, api: wrap<Api>(worker), pending: new Set() };
  }
}
