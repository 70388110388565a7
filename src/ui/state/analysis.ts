import { proxy } from 'comlink';
import { create } from 'zustand';
import { messageOf } from '../../engine/settings/problem';
import type { AnalysisRequest, FileAnalysis } from '../../worker/analyze-files';
import { Bridge, Stopped } from '../../worker/bridge';
import type { FileApi } from '../../worker/file.worker';
import { createFileWorker } from '../../worker/file-worker';

/** Files of sequences that are shown in place of the design. */
export interface Analysis {
  readonly name: string;
  readonly request: AnalysisRequest;
  /** The share of the reading that is done, while it goes on. */
  readonly progress?: number;
  readonly result?: FileAnalysis;
  /** Why the worker gave no result. */
  readonly failure?: string;
}

export const useAnalysis = create<{ readonly analysis?: Analysis }>(() => ({}));

const bridge = new Bridge<FileApi>(createFileWorker);

export function closeAnalysis(): void {
  bridge.stop();
  useAnalysis.setState({ analysis: undefined });
}

/** An earlier `result` stays in view until the next is ready. */
export async function analyze({ name, request, result }: Analysis): Promise<void> {
  bridge.stop();
  let isDone = false;
  const show = (state: Partial<Analysis>): void => useAnalysis.setState({ analysis: { name, request, ...state } });
  const onProgress = (progress: number): void => {
    if (!isDone) show({ result, progress });
  };
  onProgress(0);
  try {
    show({ result: await bridge.call((api) => api.analyze(request, proxy(onProgress))) });
    bridge.stop();
  } catch (error) {
    if (!(error instanceof Stopped)) show({ failure: messageOf(error) });
  } finally {
    isDone = true;
  }
}
