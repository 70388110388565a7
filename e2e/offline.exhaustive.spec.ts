import { once } from 'node:events';
import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import sirv from 'sirv';
import { COMMAND } from '../src/cli/testing/command';
import { designerOf, expect, test } from './designer';

test.use({ serviceWorkers: 'allow' });

async function serve(handler) {
  const server = createServer(handler).listen(0, '127.0.0.1');
  await once(server, 'listening');
  const close = () => server.close().closeAllConnections();
  return { url: `http://127.0.0.1:${server.address().port}/`, close };
}

/** A copy of the built page on a plain static host, after a first visit. */
async function visitCopy(page, scratch) {
  cpSync(join(COMMAND, '../../page'), scratch.path('site/designer'), { recursive: true });
  const host = await serve(sirv(scratch.path('site'), { dev: true }));
  await page.addInitScript('window.showSaveFilePicker = undefined');
  await page.goto(`${host.url}designer/`);
  await page.waitForFunction(() => navigator.serviceWorker.controller?.state === 'activated');
  return host;
}

test('after one visit, all of the page works with its host gone', async ({ page, scratch }) => {
  (await visitCopy(page, scratch)).close();
  await page.reload();
  const designer = designerOf(page, scratch);
  const design = JSON.stringify({ generator: 'custom', num_train: 20, num_val: 0, formats: ['parquet', 'pt'] });
  await designer.open('design.json', design);
  await expect(designer.figure('Training rows').first()).toHaveText('20');
  await expect(page.locator('.chart .mark').first()).toBeAttached();
  await designer.button('Help').click();
  await expect(page.getByRole('heading', { name: 'Your own generator' })).toBeVisible();
  await page.keyboard.press('Escape');
  await designer.field('YAML').check();
  await expect(designer.field('Design as YAML')).toContainText('generator: custom');
  writeFileSync(scratch.path('design.json'), design);
  expect(await designer.downloadZip()).toEqual(scratch.written('generate design.json --allow-code'));
});

test('a new release replaces the cached one, and the design stays', async ({ page, scratch }) => {
  const host = await visitCopy(page, scratch);
  const designer = designerOf(page, scratch);
  await designer.set({ Subjects: 66 });
  for (const [name, old, fresh] of [
    ['index.html', '<title>', '<title>New '],
    ['sw.js', /("index\.html",revision:")/, '$1new'],
  ]) {
    const path = scratch.path('site/designer', name);
    writeFileSync(path, readFileSync(path, 'utf8').replace(old, fresh));
  }
  await page.reload();
  await expect(page).toHaveTitle('Tokenloom');
  await designer.button('Reload').click();
  await expect(page).toHaveTitle('New Tokenloom');
  await expect(designer.field('Subjects')).toHaveValue('66');
  host.close();
});

test('the page asks nothing of another origin, and its policy would stop it', async ({
  designer,
  page,
  context,
  address,
}) => {
  const origins = new Set();
  context.on('request', (request) => /^http/.test(request.url()) && origins.add(new URL(request.url()).origin));
  await page.addInitScript(() => {
    window.violations = [];
    addEventListener('securitypolicyviolation', ({ blockedURI }) => window.violations.push(blockedURI));
  });
  await page.reload();
  await page.getByLabel('Sequences').check();
  await designer.preset('Your own code');
  await designer.downloadZip();
  expect([...origins]).toEqual([new URL(address).origin]);
  expect(await page.evaluate('violations')).toEqual([]);

  let requests = 0;
  const other = await serve((_, response) => response.end(String(++requests)));
  const tryFetch = (url) =>
    fetch(url, { mode: 'no-cors' }).then(
      () => 'reached',
      () => 'refused',
    );
  for (const place of [page, page.workers().find((worker) => worker.url().includes('preview'))]) {
    expect(await place.evaluate(tryFetch, other.url)).toBe('refused');
  }
  expect(new Set(await page.evaluate('violations'))).toEqual(new Set([other.url]));
  expect(requests).toBe(0);
  other.close();
});
