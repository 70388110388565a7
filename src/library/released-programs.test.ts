/** A program that was written against a release must compile against today's types, and print what it printed then. */
import { spawnSync } from 'node:child_process';
import { copyFileSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { expect, it } from 'vitest';
import { newScratch } from '../cli/testing/scratch';

const ROOT = resolve(import.meta.dirname, '../..');
const PROGRAMS = join(ROOT, 'e2e/fixtures/programs');
const COMPILER = join(ROOT, 'node_modules/typescript/bin/tsc');

it.each(readdirSync(PROGRAMS).filter((name) => name.endsWith('.ts')))('%s compiles and runs as it did', (name) => {
  const scratch = newScratch();
  // Without this, Node would take a package.json in a folder above as the program's own.
  writeFileSync(scratch.path('package.json'), '{}');
  mkdirSync(scratch.path('node_modules'));
  symlinkSync(ROOT, scratch.path('node_modules/tokenloom'), 'junction');
  copyFileSync(join(PROGRAMS, name), scratch.path('program.mts'));
  const node = (...words) => spawnSync(process.execPath, words, { cwd: scratch.folder, encoding: 'utf8' });

  const compiled = node(COMPILER, '--strict', '--module', 'nodenext', '--target', 'es2022', 'program.mts');
  expect(compiled).toMatchObject({ stdout: '', status: 0 });
  const printed = readFileSync(join(PROGRAMS, name.replace(/ts$/, 'txt')), 'utf8');
  expect(node('program.mjs')).toMatchObject({ stdout: printed, stderr: '', status: 0 });
});
