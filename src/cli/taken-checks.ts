/** Checks files against their hashes, on all cores. */

import { availableParallelism } from 'node:os';
import { sumOf } from '../engine/arithmetic/sum';
import type { ManifestEntry } from '../engine/bundle/manifest';
import { faultsOf } from '../engine/bundle/verifying/verify-files';
import { workersFor } from '../engine/bundle/writing/write';
import type { Archive } from '../engine/reading/archive';
import { withArchive } from './archive';
import { createHasher } from './hasher';
import { newTurns, Thread, type Turns, takeTurns } from './threads/threads';

export interface CheckingTask {
  /** A folder or a zip. */
  readonly path: string;
  readonly entries: readonly ManifestEntry[];
  readonly turns: Turns;
}

type Fault = [turn: number, fault: string];

async function takenFaults(archive: Archive, { entries, turns }: CheckingTask): Promise<Fault[]> {
  const faults: Fault[] = [];
  for (const turn of takeTurns(turns, entries.length))
    for (const fault of await faultsOf(archive, [entries[turn]], createHasher)) faults.push([turn, fault]);
  return faults;
}

export function checkTakenFiles(task: CheckingTask): Promise<Fault[]> {
  return withArchive(task.path, (archive) => takenFaults(archive, task));
}

/** The faults of the archive at `path`, in the order of the entries. */
export async function checkInParallel(
  path: string,
  archive: Archive,
  entries: readonly ManifestEntry[],
  workers = workersFor(
    sumOf(entries, ({ bytes }) => bytes),
    availableParallelism(),
    'quick',
  ),
): Promise<string[]> {
  const task = { path, entries, turns: newTurns() };
  const threads = Array.from({ length: Math.min(workers, entries.length) - 1 }, () => new Thread());
  try {
    const theirs = threads.map((thread) => thread.call('check', task));
    const faults = (await Promise.all([...theirs, takenFaults(archive, task)])).flat();
    return faults.sort(([a], [b]) => a - b).map(([, fault]) => fault);
  } finally {
    await Promise.all(threads.map((thread) => thread.stop()));
  }
}
