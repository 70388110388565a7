/** Shares the writing of a bundle's files among the main thread and its helpers. */
import { sumOf } from '../../engine/arithmetic/sum';
import type { WrittenFile } from '../../engine/bundle/manifest';
import { fileSizes } from '../../engine/bundle/plans/plan';
import { buildInOrder, type ThreadPool } from '../../engine/bundle/writing/thread-pool';
import { fromPieces, pieceTasks, writeFile } from '../../engine/bundle/writing/write';
import { createHasher } from '../hasher';
import { newTurns } from '../threads/turns';
import { folderSink } from './disk';
import { type Job, threadPoolOf } from './job';
import { writeTakenFiles } from './taken-files';

/**
 * The file that makes up most of the bytes, if there is one. Threads normally take whole files, so that they hash in
 * parallel. Such a file would leave them idle, so they build it together in pieces.
 */
async function dominantFile({ plan, helpers }: Job, indexes: readonly number[]): Promise<number | undefined> {
  const sizes = await fileSizes(plan);
  const total = sumOf(indexes, (index) => sizes[index]);
  return indexes.find((index) => helpers.length > 0 && plan.files[index].pieces && sizes[index] > total / 2);
}

/** Writes a plan's files on this thread and its helpers. Nothing is still writing once it settles. */
export async function writeFilesInParallel(
  job: Job,
  folder: string,
  indexes: readonly number[] = [...job.plan.files.keys()],
): Promise<WrittenFile[]> {
  const { plan, helpers } = job;
  const stopped = AbortSignal.any([job.signal, ...helpers.map(({ thread }) => thread.ended)]);
  const stopAll = (): Promise<unknown> => Promise.all(helpers.map(({ thread }) => thread.stop()));
  job.signal.addEventListener('abort', stopAll);
  const onBytes = (bytes: number): void => {
    stopped.throwIfAborted();
    job.onBytes(bytes);
  };

  const shared = await dominantFile(job, indexes);
  const task = { folder, indexes: indexes.filter((index) => index !== shared), turns: newTurns() };
  const theirs = helpers.map(async ({ thread, loaded }) => {
    await loaded;
    thread.onBytes = job.onBytes;
    return thread.call('write', task);
  });
  async function writeShared(file: number, pool: ThreadPool): Promise<[number, WrittenFile]> {
    const results = buildInOrder(pieceTasks(plan, file), pool);
    const whole = fromPieces(plan.files[file], async () => (await results.next()).value);
    return [file, await writeFile(whole, { sink: folderSink(folder), createHasher, onBytes })];
  }
  async function writeOwn(): Promise<[number, WrittenFile][]> {
    const large = shared === undefined ? [] : [await writeShared(shared, threadPoolOf(job, theirs))];
    return [...large, ...(await writeTakenFiles(plan, task, onBytes))];
  }

  const own = writeOwn();
  try {
    const written = new Map((await Promise.all([own, ...theirs])).flat());
    return indexes.map((index) => written.get(index) as WrittenFile);
  } catch (error) {
    await stopAll();
    await own.catch(() => undefined);
    throw job.signal.reason ?? error;
  }
}
