import { once } from 'node:events';
import { cpSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import sirv from 'sirv';
import { COMMAND } from '../src/cli/testing/command';
import { designerOf, expect, test } from './designer';
import { openTrial, TINY } from './trial';

const BUILT_PAGE = join(COMMAND, '../../page');

test.use({ serviceWorkers: 'allow' });

async function serve(handler) {
  const server = createServer(handler).listen(0, '127.0.0.1');
  await once(server, 'listening');
  const close = () => server.close().closeAllConnections();
  return { url: `http://127.0.0.1:${server.address().port}/`, close };
}

/** A copy of the built page on a plain static host, after a first visit. */
async function visitCopy(page, scratch) {
  cpSync(BUILT_PAGE, scratch.path('site/designer'), { recursive: true });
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
  await page
    .getByRole('link', { name: /^Sequences/ })
    .first()
    .click();
  await expect(page.getByRole('dialog').getByRole('heading', { level: 1 })).toHaveText('Sequences');
  await page.keyboard.press('Escape');
  await designer.field('YAML').check();
  await expect(designer.field('Design as YAML')).toContainText('generator: custom');
  writeFileSync(scratch.path('design.json'), design);
  expect(await designer.downloadZip()).toEqual(scratch.written('generate design.json --allow-code'));
});

/** Turns the host's copy into a release with this title, whose assets all have new names. The old ones are gone. */
function publish(scratch, title) {
  const site = scratch.path('site/designer');
  rmSync(site, { recursive: true });
  cpSync(BUILT_PAGE, site, { recursive: true });
  const assets = readdirSync(join(site, 'assets'));
  const anyAsset = new RegExp(assets.map((name) => name.replaceAll('.', '\\.')).join('|'), 'g');
  const edit = (path, change) => writeFileSync(join(site, path), change(readFileSync(join(site, path), 'utf8')));
  const texts = assets.filter((name) => /\.(js|css)$/.test(name)).map((name) => `assets/${name}`);
  for (const path of ['index.html', 'sw.js', ...texts]) edit(path, (text) => text.replace(anyAsset, `${title}-$&`));
  for (const name of assets) renameSync(join(site, 'assets', name), join(site, 'assets', `${title}-${name}`));
  edit('index.html', (text) => text.replace(/<title>[^<]*/, `<title>${title}`));
  edit('sw.js', (text) => text.replace(/"revision":"/g, `$&${title}`));
}

const lookForRelease = (page) => page.evaluate(async () => void (await (await navigator.serviceWorker.ready).update()));
const offerIn = (page) => page.getByRole('button', { name: 'Reload', exact: true });

/** The releases whose assets are in the cache. */
async function cachedReleases(page) {
  const addresses = await page.evaluate(async () => {
    const [name] = await caches.keys();
    return (await (await caches.open(name)).keys()).map(({ url }) => url);
  });
  const assets = addresses.filter((url) => url.includes('/assets/'));
  return [...new Set(assets.map((url) => /assets\/(Second|Third)-/.exec(url)?.[1] ?? 'First'))].sort();
}

test('a tab that has been open since the first visit reloads into a new release, with its design', async ({
  page,
  scratch,
}) => {
  const host = await visitCopy(page, scratch);
  const designer = designerOf(page, scratch);
  await designer.set({ Subjects: 66 });
  await expect(offerIn(page)).toHaveCount(0);
  publish(scratch, 'Second');
  await lookForRelease(page);
  await offerIn(page).click();
  await expect(page).toHaveTitle('Second');
  await expect(designer.field('Subjects')).toHaveValue('66');
  await expect.poll(() => cachedReleases(page)).toEqual(['Second']);
  await expect(offerIn(page)).toHaveCount(0);
  host.close();
});

test('a new release waits through an ordinary reload, and starts once all tabs are closed', async ({
  page,
  context,
  scratch,
}) => {
  const host = await visitCopy(page, scratch);
  publish(scratch, 'Second');
  await page.reload();
  await expect(offerIn(page)).toBeVisible();
  await page.reload();
  await expect(offerIn(page)).toBeVisible();
  await expect(page).toHaveTitle('Tokenloom');
  await expect.poll(() => cachedReleases(page)).toEqual(['First', 'Second']);
  await page.close();
  // This address is outside the worker's scope, so it can watch without keeping the old release alive.
  const next = await context.newPage();
  writeFileSync(scratch.path('site/index.html'), '<title>Outside</title>');
  await next.goto(host.url);
  const isWaiting = async () => Boolean((await navigator.serviceWorker.getRegistration('designer/')).waiting);
  await expect.poll(() => next.evaluate(isWaiting)).toBe(false);
  host.close();
  await next.goto(`${host.url}designer/`);
  await expect(next).toHaveTitle('Second');
});

test('Reload leaves other tabs at work on their own release, with a paused trial, until they reload too', async ({
  page,
  context,
  scratch,
}) => {
  const host = await visitCopy(page, scratch);
  const other = await context.newPage();
  await other.addInitScript('window.showSaveFilePicker = undefined');
  await other.goto(page.url());
  const designer = designerOf(other, scratch);
  const design = { subjects: 9, repeats: 2, trial: { ...TINY, steps: 100_000 } };
  await openTrial(other, designer, design);
  await designer.button('Train').click();
  await designer.button('Pause').click();

  for (const title of ['Second', 'Third']) {
    publish(scratch, title);
    await lookForRelease(page);
    await offerIn(page).click();
    await expect(page).toHaveTitle(title);
  }
  host.close();
  await expect(designer.button('Continue')).toBeVisible();
  // The manual and the export worker are loaded only now.
  await designer.button('Help').click();
  await expect(other.getByRole('dialog').getByRole('heading').first()).toBeVisible();
  await other.keyboard.press('Escape');
  writeFileSync(scratch.path('design.json'), JSON.stringify(design));
  expect(await designer.downloadZip()).toEqual(scratch.written('generate design.json'));
  await expect(other).toHaveTitle('Tokenloom');
  expect(await cachedReleases(other)).toEqual(['First', 'Second', 'Third']);

  await page.close();
  await offerIn(other).click();
  await expect(other).toHaveTitle('Third');
  await expect.poll(() => cachedReleases(other)).toEqual(['Third']);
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
