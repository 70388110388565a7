/** One thread's share of writing a bundle: it takes the next unwritten file until none is left. */
import type { WrittenFile } from '../../engine/bundle/manifest';
import type { BundlePlan } from '../../engine/bundle/plans/plan';
import { writeFile } from '../../engine/bundle/writing/write';
import { createHasher } from '../hasher';
import { type End, type Turns, takeTurns } from '../threads/turns';
import { folderSink } from './disk';

export interface WritingTask {
  readonly folder: string;
  /** The indexes in the plan of the files to write. */
  readonly indexes: readonly number[];
  readonly turns: Turns;
  readonly end: End;
}

/**
 * Returns the files that this thread wrote, each with its index in the plan. A file depends on the design alone, not on
 * the thread that writes it.
 */
export async function writeTakenFiles(
  plan: BundlePlan,
  { folder, indexes, turns, end }: WritingTask,
  onBytes: (bytes: number) => void,
): Promise<[number, WrittenFile][]> {
  const options = { sink: folderSink(folder), createHasher, onBytes };
  const written: [number, WrittenFile][] = [];
  for (const turn of takeTurns(turns, indexes.length, end))
    written.push([indexes[turn], await writeFile(plan.files[indexes[turn]], options)]);
  return written;
}
