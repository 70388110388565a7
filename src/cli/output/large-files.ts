/**
 * Threads normally take whole files, so that they hash in parallel. A file that is larger than one thread's share of
 * the bundle would leave the others idle, so a team builds it in pieces, and the team's leader hashes and writes them.
 */
import { sumOf } from '../../engine/arithmetic/sum';
import type { WrittenFile } from '../../engine/bundle/manifest';
import type { BundlePlan } from '../../engine/bundle/plans/plan';
import { buildInOrder, type ThreadPool } from '../../engine/bundle/writing/thread-pool';
import { fromPieces, pieceTasks, writeFile } from '../../engine/bundle/writing/write';
import { apportion } from '../../engine/random/share';
import { createHasher } from '../hasher';
import { folderSink } from './disk';

export interface SizedFile {
  /** The file's index in the plan. */
  readonly file: number;
  readonly bytes: number;
  readonly hasPieces: boolean;
}

export interface Team {
  readonly file: number;
  /** Threads are numbered from 0, which is the main one. */
  readonly leader: number;
  readonly members: readonly number[];
}

/** Shares all threads among the large files by their sizes. There are always fewer such files than threads. */
export function teamsFor(files: readonly SizedFile[], threads: number): Team[] {
  const share = sumOf(files, ({ bytes }) => bytes) / threads;
  const large = files.filter(({ bytes, hasPieces }) => hasPieces && bytes > share);
  if (threads === 1 || large.length === 0) return [];
  const counts = apportion(
    threads - large.length,
    large.map(({ bytes }) => bytes),
  );
  let nextMember = large.length;
  return large.map(({ file }, leader) => ({
    file,
    leader,
    members: Array.from({ length: counts[leader] }, () => nextMember++),
  }));
}

export function writeInPieces(
  plan: BundlePlan,
  file: number,
  folder: string,
  pool: ThreadPool,
  onBytes: (bytes: number) => void,
): Promise<WrittenFile> {
  const results = buildInOrder(pieceTasks(plan, file), pool);
  const whole = fromPieces(plan.files[file], async () => (await results.next()).value);
  return writeFile(whole, { sink: folderSink(folder), createHasher, onBytes });
}
