/** Collects what the library streams, and gets the command's files to compare it with. */
import { expect } from 'vitest';
import { readTree } from '../../cli/testing/command';
import { newScratch } from '../../cli/testing/scratch';

export async function listOf(stream) {
  const items = [];
  for await (const item of stream) items.push(item);
  return items;
}

/** A file's bytes in the form that `readTree` gives. Every chunk is held until the last has come. */
export const contentOf = async ({ chunks }) => Buffer.concat(await listOf(chunks)).toString('latin1');

/** The files that the built command writes for some settings. */
export function commandBundleOf(settings) {
  const scratch = newScratch();
  const run = scratch.run('generate - --allow-code --output-dir out', { input: JSON.stringify(settings) });
  expect(run.status, run.stderr).toBe(0);
  return readTree(scratch.path('out'));
}
