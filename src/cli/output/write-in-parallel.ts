/** Shares the writing of a bundle's files among the main thread and its helpers. */
import { MessageChannel } from 'node:worker_threads';
import type { WrittenFile } from '../../engine/bundle/manifest';
import { fileSizes } from '../../engine/bundle/plans/plan';
import { newTurns } from '../threads/turns';
import { type Job, threadPoolOf } from './job';
import { teamsFor, writeInPieces } from './large-files';
import { writeTakenFiles } from './taken-files';

type Written = [index: number, file: WrittenFile][];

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

  const sizes = await fileSizes(plan);
  const sized = indexes.map((file) => ({ file, bytes: sizes[file], hasPieces: plan.files[file].pieces !== undefined }));
  const teams = teamsFor(sized, helpers.length + 1);
  // The main thread writes the card, because the warnings that it prints afterwards reuse the card's measurements.
  const cards = indexes.filter((index) => plan.files[index].path === 'README.md');
  const task = {
    folder,
    indexes: indexes.filter((index) => !cards.includes(index) && !teams.some(({ file }) => file === index)),
    turns: newTurns(),
  };
  // The main thread reaches its members directly. Each member of another leader has a channel to it.
  const channels = new Map(
    teams.slice(1).flatMap(({ members }) => members.map((member) => [member, new MessageChannel()] as const)),
  );

  // A leader starts with its large file. A member first takes the other files, and then joins its leader.
  const theirs = helpers.map(async ({ thread, loaded }, place): Promise<Written> => {
    await loaded;
    thread.onBytes = job.onBytes;
    const team = teams.find(({ leader }) => leader === place + 1);
    const ports = team?.members.flatMap((member) => channels.get(member)?.port1 ?? []) ?? [];
    const large: Written = team ? [[team.file, await thread.call('lead', folder, team.file, ...ports)]] : [];
    // A plan's many kinds of small file come first. Left to the main thread, their code is optimized only once.
    const others = await thread.call('write', { ...task, end: 'last' });
    const channel = channels.get(place + 1);
    if (channel) await thread.call('join', channel.port2);
    return [...large, ...others];
  });
  async function writeOwn(): Promise<Written> {
    const written = await writeTakenFiles(plan, { folder, indexes: cards, turns: newTurns(), end: 'first' }, onBytes);
    for (const { file, members } of teams.slice(0, 1)) {
      const pool = threadPoolOf(
        { ...job, helpers: members.map((member) => helpers[member - 1]) },
        members.map((member) => theirs[member - 1]),
      );
      written.push([file, await writeInPieces(plan, file, folder, pool, onBytes)]);
    }
    return [...written, ...(await writeTakenFiles(plan, { ...task, end: 'first' }, onBytes))];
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
