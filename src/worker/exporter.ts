/**
 * The page's side of an export: it starts the export workers, connects them, and passes on progress and cancellation.
 */
import { proxy, transfer } from 'comlink';
import { workersFor } from '../engine/bundle/writing/write';
import type { Design } from '../engine/design/design';
import { Bridge } from './bridge';
import type { Target } from './destination';
import type { ExportApi, Exported } from './export.worker';
import { Sandbox } from './sandbox';

export interface ExportRequest {
  readonly design: Design;
  readonly compress: boolean;
  /** About how large the bundle is. */
  readonly bytes: number;
  readonly signal: AbortSignal;
  onBytes(bytes: number): void;
}

/** Writes a zip on workers of its own, so that previews go on meanwhile. A zip larger than `room` bytes is refused. */
export async function exportZip(request: ExportRequest, target: Target, room = Infinity): Promise<Exported> {
  const { design, compress, bytes, signal, onBytes } = request;
  signal.throwIfAborted();
  // The page starts every worker: in Firefox, one that starts another sometimes waits for ever.
  const [leader, ...helpers] = Array.from(
    { length: workersFor(bytes, navigator.hardwareConcurrency, 'slow') },
    () => new Bridge<ExportApi>(() => new Worker(new URL('./export.worker.ts', import.meta.url), { type: 'module' })),
  );
  const sandbox = new Sandbox();
  // The worker may end before it answers; `run` reports the outcome either way.
  const cancel = (): void => void leader.call((api) => api.cancel()).catch(() => undefined);
  signal.addEventListener('abort', cancel);
  try {
    const channels = helpers.map(() => new MessageChannel());
    const ports = channels.map(({ port1 }) => port1);
    const task = { design, compress, bytes, room };
    const run = leader.call((api) => api.run(task, target, transfer(ports, ports), proxy(onBytes), proxy(sandbox.run)));
    // A helper's call settles only if it dies, and the leader would then wait for it.
    for (const [place, helper] of helpers.entries()) {
      const { port2 } = channels[place];
      helper.call((api) => api.serve(transfer(port2, [port2]))).catch((error: Error) => leader.stop(error));
    }
    return await run;
  } finally {
    signal.removeEventListener('abort', cancel);
    for (const worker of [leader, ...helpers]) worker.stop();
    sandbox.close();
  }
}
