/** A program that was written against a release must compile against today's types, and print what it printed then. */
import { copyFileSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { compile, newProject, ROOT, runNode } from './testing/project';

const PROGRAMS = join(ROOT, 'e2e/fixtures/programs');

it.each(readdirSync(PROGRAMS).filter((name) => name.endsWith('.ts')))('%s compiles and runs as it did', (name) => {
  const scratch = newProject();
  copyFileSync(join(PROGRAMS, name), scratch.path('program.mts'));

  expect(compile(scratch.folder, 'program.mts')).toMatchObject({ stdout: '', status: 0 });
  const printed = readFileSync(join(PROGRAMS, name.replace(/ts$/, 'txt')), 'utf8');
  expect(runNode(scratch.folder, 'program.mjs')).toMatchObject({ stdout: printed, stderr: '', status: 0 });
});
