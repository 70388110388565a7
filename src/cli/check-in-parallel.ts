/** Checks a bundle's files against their hashes, on all cores. */
import { availableParallelism } from 'node:os';
import { sumOf } from '../engine/arithmetic/sum';
import type { ManifestEntry } from '../engine/bundle/manifest';
import { workersFor } from '../engine/bundle/writing/write';
import type { Archive } from '../engine/reading/archive';
import { takenFaults } from './taken-checks';
import { Thread } from './threads/thread-client';
import { newTurns } from './threads/turns';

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
