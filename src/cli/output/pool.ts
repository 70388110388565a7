import { Worker } from 'node:worker_threads';
import type { WrittenFile } from '../../engine/bundle/manifest';
import type { BundlePlan } from '../../engine/bundle/plan';
import { writeFile } from '../../engine/bundle/write';
import type { Design } from '../../engine/design/design';
import { InputError } from '../../engine/settings/problem';
import { createHasher } from '../hasher';
import { WRITER_THREAD_FILE } from '../locations';
import { folderSink } from './disk';
import type { Job } from './job';

export interface ThreadTask {
  readonly design: Design;
  readonly extent: Job['extent'];
  readonly folder: string;
  /** The places in the plan of the files to write. */
  readonly indexes: readonly number[];
  /** How many of them have been taken, shared by all threads. */
  readonly taken: Int32Array;
}

export type ThreadReport = { readonly bytes: number } | { readonly turn: number; readonly written: WrittenFile };

/** An error loses its class on the way from another thread. */
export function errorFromThread(error: Error): Error {
  return 'problems' in error ? new InputError(...(error as InputError).problems) : error;
}

/** Takes files from the shared counter until none is left. Each file depends on the design alone, not on who writes it. */
export async function writeTakenFiles(
  plan: BundlePlan,
  { folder, indexes, taken }: ThreadTask,
  report: (report: ThreadReport) => void,
): Promise<void> {
  const options = { sink: folderSink(folder), createHasher, onBytes: (bytes: number) => report({ bytes }) };
  for (let turn = Atomics.add(taken, 0, 1); turn < indexes.length; turn = Atomics.add(taken, 0, 1)) {
    report({ turn, written: await writeFile(plan.files[indexes[turn]], options) });
  }
}

/** Writes a plan's files on this thread and `workers - 1` more. Nothing is still writing once it settles. */
export async function writeFilesInParallel(
  job: Job,
  folder: string,
  workers: number,
  indexes: readonly number[] = [...job.plan.files.keys()],
): Promise<WrittenFile[]> {
  const task: ThreadTask = {
    design: job.design,
    extent: job.extent,
    folder,
    indexes,
    taken: new Int32Array(new SharedArrayBuffer(4)),
  };
  const files: WrittenFile[] = [];
  const record = (report: ThreadReport): void => {
    if ('bytes' in report) job.onBytes(report.bytes);
    else files[report.turn] = report.written;
  };

  const failure = new AbortController();
  const threads = Array.from({ length: Math.min(workers, indexes.length) - 1 }, () =>
    new Worker(WRITER_THREAD_FILE, { workerData: task })
      .on('message', record)
      .on('error', (error) => failure.abort(errorFromThread(error))),
  );
  const exits = threads.map((thread) => new Promise((resolve) => thread.once('exit', resolve)));
  const stopped = AbortSignal.any([job.signal, failure.signal]);
  stopped.addEventListener('abort', () => {
    for (const thread of threads) void thread.terminate();
  });

  await writeTakenFiles(job.plan, task, (report) => {
    stopped.throwIfAborted();
    record(report);
  }).catch((error: unknown) => failure.abort(error));
  await Promise.all(exits);
  stopped.throwIfAborted();
  const lost = indexes.find((_, turn) => !files[turn]);
  if (lost !== undefined)
    throw new Error(`A worker stopped while it wrote ${job.plan.files[lost].path}. Try again with fewer --workers.`);
  return files;
}
