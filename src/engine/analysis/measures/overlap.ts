/** How many held-out rows of a design also stand in training. */

import type { SequencesDataset, Split } from '../../sequences/dataset';
import { isDisjoint } from '../../sequences/design-generators';
import { countOf, formatCount, formatPercent } from '../../settings/numbers';
import { oncePer } from '../../settings/once-per';
import { RowHashes } from './row-hashes';
import { type SampleSize, sampledRows } from './sample-size';

/** A first look is cheap. Only if it meets a row twice is a second, far longer one worth the time. */
const LOOKS = [
  { tokens: 2_000_000, rows: 200_000 },
  { tokens: 200_000_000, rows: 5_000_000 },
];

export interface Overlap {
  readonly split: string;
  readonly shared: number;
  /** The first rows of the split and of training, which were compared. */
  readonly rows: number;
  readonly trainRows: number;
  readonly exact: boolean;
}

async function hashesOf(split: Split, look: SampleSize): Promise<RowHashes> {
  const hashes = new RowHashes();
  for await (const batch of split.batches(0, sampledRows(split, look))) hashes.add(batch);
  return hashes;
}

async function measure({ design, train, splits }: SequencesDataset): Promise<Overlap[]> {
  const overlaps: Overlap[] = [];
  for (const look of isDisjoint(design) || splits.length === 1 ? [] : LOOKS) {
    const trained = await hashesOf(train, look);
    for (const [place, split] of splits.slice(1).entries()) {
      const hashes = await hashesOf(split, look);
      overlaps[place] = {
        split: split.name,
        shared: hashes.countAlsoIn(trained),
        rows: hashes.rows,
        trainRows: trained.rows,
        exact: trained.rows === train.rows && hashes.rows === split.rows,
      };
    }
    const meetsRepeats = trained.distinct() < trained.rows || overlaps.some(({ shared }) => shared > 0);
    if (!meetsRepeats || overlaps.every(({ exact }) => exact)) break;
  }
  return overlaps;
}

/** None if the splits are disjoint by design. Measured once, since the card and the command's warning both need it. */
export const overlapsOf = oncePer(measure);

export function describeOverlap({ split, shared, rows, trainRows, exact }: Overlap): string {
  const count = `${formatCount(shared)} of ${exact ? '' : 'the first '}${countOf(rows, `${split} row`)}`;
  const where = exact ? 'in training' : `among the first ${countOf(trainRows, 'training row')}`;
  return `${count} (${formatPercent(shared / rows)}) also stand ${where}.`;
}
