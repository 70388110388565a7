import { proxy } from 'comlink';
import { create } from 'zustand';
import type { Expectations } from '../../engine/analysis/checks';
import { messageOf } from '../../engine/settings/problem';
import { Bridge, Stopped } from '../../worker/bridge';
import type { FileAnalysis, FileApi } from '../../worker/file.worker';
import { createFileWorker } from '../../worker/file-worker';

/** A file of sequences that is shown in place of the design. */
export interface Analysis {
  readonly train: File;
  readonly val?: File;
  readonly expectations: Expectations;
  /** The share of the reading that is done, while it goes on. */
  readonly progress?: number;
  readonly result?: FileAnalysis;
  readonly failure?: string;
}

export const useAnalysis = create<{ readonly analysis?: Analysis }>(() => ({}));

const bridge = new Bridge<FileApi>(createFileWorker);

export function closeAnalysis(): void {
  bridge.stop();
  useAnalysis.setState({ analysis: undefined });
}

export async function analyze(request: Analysis): Promise<void> {
  const { train, val, expectations } = request;
  bridge.stop();
  let isDone = false;
  const show = (change: Partial<Analysis>): void =>
    useAnalysis.setState({ analysis: { ...request, failure: undefined, progress: undefined, ...change } });
  // The first file is read twice.
  const total = 2 * train.size + (val?.size ?? 0);
  let read = 0;
  const onBytes = (bytes: number): void => {
    read += bytes;
    if (!isDone) show({ progress: read / total });
  };
  show({ progress: 0 });
  try {
    show({ result: await bridge.call((api) => api.analyze(train, val, expectations, proxy(onBytes))) });
    bridge.stop();
  } catch (error) {
    if (!(error instanceof Stopped)) show({ result: undefined, failure: messageOf(error) });
  } finally {
    isDone = true;
  }
}
