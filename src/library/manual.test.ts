/** Each example of docs/library.md passes TypeScript's strict checks, and prints what the page shows below it. */
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import * as library from 'tokenloom';
import { expect, it } from 'vitest';
import { slowIt } from '../engine/testing/effort';
import { compile, newProject, ROOT, runNode } from './testing/project';

const PAGE = readFileSync(join(ROOT, 'docs/library.md'), 'utf8');
const EXAMPLES = Array.from(PAGE.matchAll(/^```js\n(.*?)^```\n\n```text\n(.*?)^```/gms), (match, place) => ({
  heading: PAGE.slice(0, match.index)
    .match(/^#+ .*/gm)
    .at(-1),
  name: `example-${place}`,
  code: match[1],
  printed: match[2],
}));

it('has an example of every export, and no example without its output', () => {
  const isUsed = (name) => EXAMPLES.some(({ code }) => code.includes(`${name}(`));
  expect(Object.keys(library).filter((name) => !isUsed(name))).toEqual([]);
  expect(PAGE.match(/^```\w+/gm)).toEqual(EXAMPLES.flatMap(() => ['```js', '```text']));
});

it('has examples that are also strict TypeScript', () => {
  const scratch = newProject();
  for (const { name, code } of EXAMPLES) writeFileSync(scratch.path(`${name}.mts`), code);
  const withNode = ['--typeRoots', join(ROOT, 'node_modules/@types'), '--types', 'node', '--skipLibCheck'];
  const files = EXAMPLES.map(({ name }) => `${name}.mts`);
  expect(compile(scratch.folder, '--noEmit', ...withNode, ...files)).toMatchObject({ stdout: '', status: 0 });
});

slowIt.each(EXAMPLES)('the example under $heading prints what it shows', ({ name, code, printed }) => {
  const scratch = newProject();
  writeFileSync(scratch.path(`${name}.mjs`), code);
  expect(runNode(scratch.folder, `${name}.mjs`)).toMatchObject({ stdout: printed, stderr: '', status: 0 });
});
