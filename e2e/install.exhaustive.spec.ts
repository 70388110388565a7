import { execSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import sirv from 'sirv';
import { readTree } from '../src/cli/testing/command';
import { expect, test } from './designer';

const ROOT = resolve(import.meta.dirname, '..');
const shell = (command, cwd) => execSync(command, { cwd, encoding: 'utf8', stdio: 'pipe' });

/** A repository of the files as they are now, committed or not, with nothing built or installed. */
function freshRepository(folder) {
  const paths = shell('git ls-files --cached --others --exclude-standard', ROOT).trimEnd().split('\n');
  for (const path of paths.filter((listed) => existsSync(join(ROOT, listed))))
    cpSync(join(ROOT, path), join(folder, path));
  shell('git init -q && git add -A && git -c user.name=test -c user.email=test@example.com commit -qm test', folder);
  return folder;
}

const SOURCES = {
  'a packed tarball': (scratch) => {
    const source = freshRepository(scratch.path('source'));
    return join(
      source,
      shell('npm ci --include=dev --ignore-scripts && npm pack --silent', source).trimEnd().split('\n').at(-1),
    );
  },
  'a git URL': (scratch) => `git+${pathToFileURL(freshRepository(scratch.path('source')))}`,
};

for (const [name, sourceIn] of Object.entries(SOURCES)) {
  test(`an install from ${name} writes facts and serves the designer`, async ({ page, scratch }) => {
    test.setTimeout(600_000);
    const project = scratch.path('project');
    mkdirSync(project);
    writeFileSync(join(project, 'package.json'), '{}');
    shell(`npm install --no-audit --no-fund "${sourceIn(scratch)}"`, project);
    const command = join(project, 'node_modules/.bin/tokenloom');

    shell(`"${command}" facts -s 20 -n 2 -d 4 --workers 2 --output-dir out`, project);
    expect(readTree(join(project, 'out'))).toEqual(scratch.written('facts -s 20 -n 2 -d 4'));
    expect(existsSync(join(project, 'node_modules/tokenloom/dist/types/index.d.ts'))).toBe(true);
    const server = spawn(command, ['ui', '--port', '0'], { cwd: project });
    try {
      await page.goto(String(await once(server.stdout, 'data')).match(/http:\S+/)[0]);
      await expect(page.locator('.figure-value').first()).toHaveText('1,200');
    } finally {
      server.kill();
    }
  });
}

test('the page works from a sub-path of a plain file server, in every format', async ({ designer, page, scratch }) => {
  cpSync(join(ROOT, 'dist/page'), scratch.path('site/tools/loom'), { recursive: true });
  const server = createServer(sirv(scratch.path('site')));
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const failures = [];
  page.on('response', (response) => response.ok() || failures.push(response.url()));
  await page.goto(`http://127.0.0.1:${server.address().port}/tools/loom/`);
  await designer.switchToNumberedWords();
  await designer.set({ Subjects: 1000 });
  await designer.unfold('Output');
  const formats = ['jsonl', 'npy', 'bin', 'pt', 'parquet', 'litdata'];
  for (const format of formats) await page.getByRole('checkbox', { name: format }).check();
  await expect(page.getByRole('group', { name: 'Formats' })).toContainText(/npy 1.01 MB.*Parquet [\d.]+ .B/);
  expect(await designer.downloadZip()).toEqual(
    scratch.written(`facts -s 1000 -r 4 -o 20 -n 10 --shuffle --formats text,${formats}`),
  );
  server.close();
  expect(failures).toEqual([]);
});
