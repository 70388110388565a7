/** Runs the analysis of a user's files of sequences in a worker, and shows its progress and result. */
import { proxy } from 'comlink';
import { messageOf } from '../../engine/settings/message-text';
import { Bridge, Stopped } from '../../worker/bridge';
import { createFileWorker } from '../../worker/create-file-worker';
import type { FileApi } from '../../worker/file.worker';
import { type Analysis, showAnalysis, useView } from './view';

const bridge = new Bridge<FileApi>(createFileWorker);

useView.subscribe(({ analysis }) => analysis || bridge.stop());

/** An earlier `result` stays in view until the next is ready. */
export async function startAnalysis({ name, request, result }: Analysis): Promise<void> {
  bridge.stop();
  let isDone = false;
  const show = (state: Partial<Analysis>): void => showAnalysis({ name, request, ...state });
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
