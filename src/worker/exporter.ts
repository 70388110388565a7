import { proxy } from 'comlink';
import { workersFor } from '../engine/bundle/write';
import type { Design } from '../engine/design/design';
import { Bridge } from './bridge';
import type { Target } from './destination';
import type { ExportApi } from './export.worker';
import { Sandbox } from './sandbox';

export interface ExportRequest {
  readonly design: Design;
  readonly compress: boolean;
  /** About how large the bundle is. */
  readonly bytes: number;
  readonly signal: AbortSignal;
  onBytes(bytes: number): void;
}

/** Writes a zip on workers of its own, so that previews go on meanwhile. One that cannot fit in `room` is refused. */
export async function exportZip(request: ExportRequest, target: Target, room = Infinity): Promise<void> {
  const { design, compress, bytes, signal, onBytes } = request;
  const task = { design, compress, bytes, room, workers: workersFor(bytes, navigator.hardwareConcurrency) };
  signal.throwIfAborted();
  const bridge = new Bridge<ExportApi>(
    () => new Worker(new URL('./export.worker.ts', import.meta.url), { type: 'module' }),
  );
  const sandbox = new Sandbox();
  // The worker may end before it answers; `run` reports the outcome either way.
  const cancel = (): void => void bridge.call((api) => api.cancel()).catch(() => undefined);
  signal.addEventListener('abort', cancel);
  try {
    await bridge.call((api) => api.run(task, target, proxy(onBytes), proxy(sandbox.run)));
  } finally {
    signal.removeEventListener('abort', cancel);
    bridge.stop();
    sandbox.close();
  }
}
