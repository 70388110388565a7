import { execSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import sirv from 'sirv';
import { build } from 'vite';
import { readTree } from '../src/cli/testing/command';
import { expect, test } from './designer';

const ROOT = resolve(import.meta.dirname, '..');
const shell = (command, cwd) => execSync(command, { cwd, encoding: 'utf8', stdio: 'pipe' });

const ROWS_PROGRAM = `import { loadDesign, readRows } from 'tokenloom';
for await (const row of readRows(await loadDesign({}))) console.log(row);`;

async function serve(folder) {
  const server = createServer(sirv(folder));
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return [server, `http://127.0.0.1:${server.address().port}/`];
}

/** A repository of the files as they are now, committed or not, with nothing built or installed. */
function freshRepository(folder) {
  const paths = shell('git ls-files --cached --others --exclude-standard', ROOT).trimEnd().split('\n');
  for (const path of paths.filter((listed) => existsSync(join(ROOT, listed))))
    cpSync(join(ROOT, path), join(folder, path));
  shell('git init -q && git add -A && git -c user.name=test -c user.email=test@example.com commit -qm test', folder);
  return folder;
}

/** Runs this release's program on the installed package: as it is in Node, and bundled for Node and for a browser. */
async function checkLibrary(project, page) {
  const program = join(ROOT, 'e2e/fixtures/programs/0.3.0');
  const printed = readFileSync(`${program}.txt`, 'utf8');
  cpSync(`${program}.ts`, join(project, 'program.mts'));
  shell(`"${join(ROOT, 'node_modules/.bin/tsc')}" --strict --module nodenext --target es2022 program.mts`, project);
  expect(shell('node program.mjs', project)).toBe(printed);

  const bundle = (options) => build({ root: project, configFile: false, logLevel: 'warn', ...options });
  writeFileSync(join(project, 'index.html'), '<script type="module" src="program.mjs"></script>');
  await bundle({ build: { outDir: 'site' } });
  await bundle({ ssr: { noExternal: true }, build: { ssr: 'program.mjs', minify: true, outDir: 'bundled' } });
  writeFileSync(join(project, 'rows.mjs'), ROWS_PROGRAM);
  const { output } = await bundle({ build: { write: false, rolldownOptions: { input: join(project, 'rows.mjs') } } });
  const ofRows = output.map(({ code }) => code).join();
  expect(ofRows).toContain('There is no split');
  expect(ofRows).not.toMatch(/hyparquet|The run has not started/);

  // Neither bundle may need the package any more.
  rmSync(join(project, 'node_modules'), { recursive: true });
  expect(shell('node bundled/program.mjs', project)).toBe(printed);
  const [server, address] = await serve(join(project, 'site'));
  const lines = [];
  page.on('console', (message) => message.type() === 'log' && lines.push(`${message.text()}\n`));
  page.on('pageerror', (error) => lines.push(`${error.message}\n`));
  await page.goto(address);
  // The program ends with custom code, which a browser refuses.
  const [inBrowsers] = printed.split(/^custom code/m);
  await expect.poll(() => lines.join('')).toContain('Load it in Node');
  expect(lines.slice(0, -1).join('')).toBe(inBrowsers);
  server.close();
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
    if (name === 'a packed tarball') await checkLibrary(project, await page.context().newPage());
  });
}

test('the page works from a sub-path of a plain file server, in every format', async ({ designer, page, scratch }) => {
  cpSync(join(ROOT, 'dist/page'), scratch.path('site/tools/loom'), { recursive: true });
  const [server, address] = await serve(scratch.path('site'));
  const failures = [];
  page.on('response', (response) => response.ok() || failures.push(response.url()));
  await page.goto(`${address}tools/loom/`);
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
