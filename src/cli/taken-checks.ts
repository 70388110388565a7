/** One thread's share of checking files against their hashes: it takes the next unchecked file until none is left. */

import type { ManifestEntry } from '../engine/bundle/manifest';
import { faultsOf } from '../engine/bundle/verifying/verify-files';
import type { Archive } from '../engine/reading/archive';
import { withArchive } from './archive';
import { createHasher } from './hasher';
import { type Turns, takeTurns } from './threads/turns';

export interface CheckingTask {
  /** The path of a folder or a zip. */
  readonly path: string;
  readonly entries: readonly ManifestEntry[];
  readonly turns: Turns;
}

type Fault = [turn: number, fault: string];

export async function takenFaults(archive: Archive, { entries, turns }: CheckingTask): Promise<Fault[]> {
  const faults: Fault[] = [];
  for (const turn of takeTurns(turns, entries.length))
    for (const fault of await faultsOf(archive, [entries[turn]], createHasher)) faults.push([turn, fault]);
  return faults;
}

export function checkTakenFiles(task: CheckingTask): Promise<Fault[]> {
  return withArchive(task.path, (archive) => takenFaults(archive, task));
}
