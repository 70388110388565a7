/** How many held-out rows of a design also stand in training. */

import type { SequencesDataset, Split } from '../../sequences/dataset';
import { isDisjoint } from '../../sequences/design-generators';
import { countOf, formatCount, formatPercent } from '../../settings/numbers';
import { oncePer } from '../../settings/once-per';
import { RowHashes } from './row-hashes';
import { type SampleSize, sampledRows } from './sample-size';

/**
 * The sizes of the samples, tried in turn. The first is cheap, and the far larger second is worth its time only if the
 * first finds a row twice.
 */
const SAMPLE_SIZES = [
  { tokens: 2_000_000, rows: 200_000 },
  { tokens: 200_000_000, rows: 5_000_000 },
];

export interface Overlap {
  readonly split: string;
  readonly shared: number;
  /** How many of the split's first rows were compared. `trainRows` is the same for training. */
  readonly rows: number;
  readonly trainRows: number;
  readonly exact: boolean;
}

async function hashesOf(split: Split, size: SampleSize): Promise<RowHashes> {
  const hashes = new RowHashes();
  for await (const batch of split.batches(0, sampledRows(split, size))) hashes.add(batch);
  return hashes;
}

async function measure({ design, train, splits }: SequencesDataset): Promise<Overlap[]> {
  const overlaps: Overlap[] = [];
  for (const size of isDisjoint(design) || splits.length === 1 ? [] : SAMPLE_SIZES) {
    const trained = await hashesOf(train, size);
    for (const [place, split] of splits.slice(1).entries()) {
      const hashes = await hashesOf(split, size);
      overlaps[place] = {
        split: split.name,
        shared: hashes.countAlsoIn(trained),
        rows: hashes.rows,
        trainRows: trained.rows,
        exact: trained.rows === train.rows && hashes.rows === split.rows,
      };
    }
    const hasRepeats = trained.distinct() < trained.rows || overlaps.some(({ shared }) => shared > 0);
    if (!hasRepeats || overlaps.every(({ exact }) => exact)) break;
  }
  return overlaps;
}

/**
 * The overlap of each held-out split, or an empty list if the splits are disjoint by design. It is measured once, since
 * the card and the command's warning both need it.
 */
export const overlapsOf = oncePer(measure);

export function describeOverlap({ split, shared, rows, trainRows, exact }: Overlap): string {
  const count = `${formatCount(shared)} of ${exact ? '' : 'the first '}${countOf(rows, `${split} row`)}`;
  const where = exact ? 'in training' : `among the first ${countOf(trainRows, 'training row')}`;
  return `${count} (${formatPercent(shared / rows)}) also stand ${where}.`;
}
