/** A user's project that has the built package installed, in which programs are compiled and run. */
import { spawnSync } from 'node:child_process';
import { mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { newScratch } from '../../cli/testing/scratch';

export const ROOT = resolve(import.meta.dirname, '../../..');

/** A scratch folder with a link to the package. */
export function newProject() {
  const scratch = newScratch();
  // Without this, Node would take a package.json in a folder above as the program's own.
  writeFileSync(scratch.path('package.json'), '{}');
  mkdirSync(scratch.path('node_modules'));
  symlinkSync(ROOT, scratch.path('node_modules/tokenloom'), 'junction');
  return scratch;
}

export const runNode = (folder, ...words) => spawnSync(process.execPath, words, { cwd: folder, encoding: 'utf8' });

/** Compiles `.mts` files to `.mjs` files with strict checks, which also cover the package's declarations. */
export function compile(folder, ...words) {
  const compiler = join(ROOT, 'node_modules/typescript/bin/tsc');
  return runNode(folder, compiler, '--strict', '--module', 'nodenext', '--target', 'es2022', ...words);
}
