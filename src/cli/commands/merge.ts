/** `tokenloom merge` checks the parts of a bundle that were written with `--part`, and writes its manifest. */
import { existsSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Command } from 'commander';
import { MANIFEST_PATH, manifestBytes, manifestOf, type WrittenFile } from '../../engine/bundle/manifest';
import { countOf } from '../../engine/settings/numbers';
import { InputError } from '../../engine/settings/problem';
import { withArchive } from '../archive';
import { checkInParallel } from '../check-in-parallel';
import { isFolder } from '../files';
import { PARTS_FOLDER, type Receipt, receiptsIn } from '../output/parts';

const MAX_NAMED = 20;

const listed = (indexes: readonly number[]): string =>
  indexes.slice(0, MAX_NAMED).join(', ') + (indexes.length > MAX_NAMED ? ', ...' : '');

/** The written files in the order of the plan. Throws unless the receipts are of all parts of one design. */
function writtenFiles(receipts: readonly Receipt[]): WrittenFile[] {
  const [{ source, release, part }] = receipts;
  const other = receipts.find((receipt) => receipt.release !== release);
  if (other) {
    throw new Error(
      `Tokenloom ${release} wrote part ${part.index}, and ${other.release} wrote part ${other.part.index}. Write all parts with one release.`,
    );
  }
  if (receipts.some((receipt) => receipt.part.count !== part.count)) {
    throw new Error('The parts were written with different values of N. Write them again into a new folder.');
  }
  const mismatched = receipts.filter((receipt) => receipt.source !== source).map((receipt) => receipt.part.index);
  if (mismatched.length > 0) {
    throw new Error(
      `Part ${listed(mismatched)} is of another design or release than part ${part.index}. Run the wrong ones again.`,
    );
  }
  const byIndex = new Map(receipts.map((receipt) => [receipt.part.index, receipt.written]));
  const missing = Array.from({ length: part.count }, (_, index) => index).filter((index) => !byIndex.get(index));
  if (missing.length > 0)
    throw new Error(`Missing or unfinished: part ${listed(missing)} of ${part.count}. Run those, then merge.`);

  const files: WrittenFile[] = [];
  for (const [index, written = []] of byIndex)
    for (const [turn, file] of written.entries()) files[turn * part.count + index] = file;
  return files;
}

async function merge(folder: string): Promise<void> {
  const fix = 'Give the folder that the parts were written to.';
  const receipts = isFolder(folder, fix) ? receiptsIn(folder).sort((a, b) => a.part.index - b.part.index) : [];
  if (receipts.length === 0) {
    if (!existsSync(join(folder, MANIFEST_PATH))) throw new InputError({ cause: `${folder} has no parts.`, fix });
    console.log(`${folder} is already merged.`);
    return;
  }
  const manifest = manifestOf(receipts[0], writtenFiles(receipts));
  const [fault] = await withArchive(folder, (archive) => checkInParallel(folder, archive, manifest.files));
  if (fault) {
    const part = manifest.files.findIndex(({ path }) => fault.startsWith(`${path} `)) % receipts.length;
    throw new Error(`${fault} Run part ${part} again, then merge.`);
  }
  writeFileSync(join(folder, PARTS_FOLDER, MANIFEST_PATH), manifestBytes(manifest));
  renameSync(join(folder, PARTS_FOLDER, MANIFEST_PATH), join(folder, MANIFEST_PATH));
  rmSync(join(folder, PARTS_FOLDER), { recursive: true });
  console.log(`Merged ${countOf(receipts.length, 'part')} into\n${folder}`);
}

export function addMergeCommand(program: Command): void {
  program
    .command('merge')
    .description('finish a bundle that was written in parts')
    .argument('<folder>', 'where the parts were written')
    .action(merge);
}
