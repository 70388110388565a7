import type { WrittenFile } from '../../engine/bundle/manifest';
import type { BundlePlan } from '../../engine/bundle/plans/plan';
import { writeFile } from '../../engine/bundle/writing/write';
import { createHasher } from '../hasher';
import { type Turns, takeTurns } from '../threads/threads';
import { folderSink } from './disk';

export interface WritingTask {
  readonly folder: string;
  /** The places in the plan of the files to write. */
  readonly indexes: readonly number[];
  readonly turns: Turns;
}

/** Takes files until none is left, and returns them by their places. Each depends on the design alone, not on who writes it. */
export async function writeTakenFiles(
  plan: BundlePlan,
  { folder, indexes, turns }: WritingTask,
  onBytes: (bytes: number) => void,
): Promise<[number, WrittenFile][]> {
  const options = { sink: folderSink(folder), createHasher, onBytes };
  const written: [number, WrittenFile][] = [];
  for (const turn of takeTurns(turns, indexes.length))
    written.push([indexes[turn], await writeFile(plan.files[indexes[turn]], options)]);
  return written;
}
