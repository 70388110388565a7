import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import type { Packer } from '../../engine/bundle/pack';
import { PACKER_THREAD_FILE } from '../locations';
import type { Job } from './job';
import { errorFromThread } from './pool';

export type PackerTask = Pick<Job, 'design' | 'extent'> & { readonly compress: boolean };

/** A thread that packs files for a zip. */
export function startPacker({ design, extent }: Job, compress: boolean): { pack: Packer; stop(): Promise<unknown> } {
  const thread = new Worker(PACKER_THREAD_FILE, { workerData: { design, extent, compress } satisfies PackerTask });
  const ended = new AbortController();
  thread.on('error', (error) => ended.abort(errorFromThread(error)));
  thread.on('exit', () =>
    ended.abort(new Error('A worker stopped while it packed a file. Try again with fewer --workers.')),
  );
  return {
    async pack(index) {
      thread.postMessage(index);
      const [packed] = await once(thread, 'message', { signal: ended.signal }).catch(() =>
        Promise.reject(ended.signal.reason),
      );
      return packed;
    },
    stop: () => thread.terminate(),
  };
}
