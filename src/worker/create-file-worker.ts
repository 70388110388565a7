/** Starts the worker that reads users' files. */

export function createFileWorker(): Worker {
  return new Worker(new URL('./file.worker.ts', import.meta.url), { type: 'module' });
}
