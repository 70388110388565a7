import { expose } from 'comlink';
import { planBundle } from '../engine/bundle/plan-bundle';
import { writeZip } from '../engine/bundle/zip';
import type { Design } from '../engine/design/design';
import type { CodeRunner } from '../engine/sequences/custom-code';
import { openDestination, type Target } from './destination';
import { hasherFactory } from './hasher';

const REPORT_MILLISECONDS = 100;

const cancellation = new AbortController();

/** Each export gets a worker of its own. */
const api = {
  async run(
    design: Design,
    target: Target,
    compress: boolean,
    report: (bytes: number) => void,
    runCode: CodeRunner,
  ): Promise<void> {
    const createHasher = await hasherFactory();
    const destination = await openDestination(target);
    let bytes = 0;
    let reported = performance.now();
    try {
      await writeZip(planBundle(design, runCode), {
        compress,
        createHasher,
        onBytes(more) {
          bytes += more;
        },
        async append(chunk) {
          await destination.append(chunk);
          if (performance.now() - reported < REPORT_MILLISECONDS) return;
          // Waiting for the page's reply also lets a call of `cancel` in.
          await report(bytes);
          reported = performance.now();
          cancellation.signal.throwIfAborted();
        },
      });
      cancellation.signal.throwIfAborted();
      await destination.finish();
    } catch (error) {
      // The first error is the one to report, even if giving up fails too.
      await destination.abandon().catch(() => undefined);
      throw error;
    }
  },
  cancel: (): void => cancellation.abort(),
};

export type ExportApi = typeof api;

expose(api);
