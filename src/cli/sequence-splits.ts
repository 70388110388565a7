/** Finds and opens the files of sequences that `tokenloom analyze` is given. */
import type { Choices } from '../engine/reading/choices';
import { newReading } from '../engine/reading/reading';
import { type Splits, splitsIn, splitsOfFile, withAdded } from '../engine/sequence-files/bundle-splits';
import { neighboursOf, withArchive } from './archive';
import { isFolder, sourceOf } from './files';

export interface SplitFlags extends Choices {
  readonly val?: string;
  readonly lengths?: string;
  readonly mask?: string;
}

function splitsAt(path: string, choices: Choices): Promise<Splits> {
  return isFolder(path, 'Give a file of sequences, or a bundle.')
    ? withArchive(path, (folder) => splitsIn(folder, choices, newReading()))
    : splitsOfFile(neighboursOf(path), sourceOf(path).name, choices, newReading());
}

/** The files of sequences that a path and its flags name. */
export async function openSplits(path: string, flags: SplitFlags): Promise<Splits> {
  const [lengths, mask] = [flags.lengths, flags.mask].map((given) =>
    given === undefined ? undefined : sourceOf(given),
  );
  const val = flags.val === undefined ? undefined : (await splitsAt(flags.val, flags)).train;
  return withAdded(await splitsAt(path, flags), { val, lengths, mask });
}
