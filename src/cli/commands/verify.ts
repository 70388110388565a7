/** `tokenloom verify` checks a bundle's files against its manifest. */
import type { Command } from 'commander';
import { totalBytes } from '../../engine/bundle/manifest';
import { countOf, formatBytes } from '../../engine/settings/numbers';
import { withArchive } from '../archive';
import { checkInParallel } from '../check-in-parallel';
import { workersOption } from '../flags';
import { createHasher } from '../hasher';
import { printProblem } from '../terminal';

const MAX_LISTED = 20;

async function verify(path: string, { workers }: { workers?: number }): Promise<void> {
  const { verifyBundle } = await import('../../engine/bundle/verifying/verify-bundle');
  const { manifest, faults, misfits, unlisted } = await withArchive(path, (archive) =>
    verifyBundle(archive, createHasher, (entries) => checkInParallel(path, archive, entries, workers)),
  );
  if (unlisted.length > 0) {
    const names = unlisted.slice(0, MAX_LISTED).join(', ');
    printProblem('warning', `Not in the manifest, and not checked (${countOf(unlisted.length, 'file')}): ${names}`);
  }
  for (const fault of [...misfits, ...faults].slice(0, MAX_LISTED)) printProblem('error', fault);
  if (!manifest || faults.length > 0) {
    throw new Error(`${path} has ${countOf(faults.length, 'fault')}. Copy it again, or generate it again.`);
  }
  if (misfits.length > 0) throw new Error(`${path} has ${countOf(misfits.length, 'edit')} of other data.`);
  console.log(`${path} is whole: ${countOf(manifest.files.length, 'file')}, ${formatBytes(totalBytes(manifest))}.`);
}

export function addVerifyCommand(program: Command): void {
  program
    .command('verify')
    .description('check a bundle against its manifest')
    .argument('<bundle>', 'a folder or zip')
    .addOption(workersOption('read the files'))
    .action(verify);
}
