import { writeFileSync } from 'node:fs';
import { readZip } from '../src/cli/testing/unzip';
import { expect, test } from './designer';

const SMALL_START = 'facts -s 1000 -r 4 -o 20 -n 10 --shuffle';

/** The names in a folder of the page's private storage. */
function storedNames(page, folder) {
  return page.evaluate(async (name) => {
    const directory = await (await navigator.storage.getDirectory()).getDirectoryHandle(name, { create: true });
    return Array.fromAsync(directory.keys());
  }, folder);
}

/** Answers the save dialog with a real file handle, which only private storage can give without a person. */
function offerPicker(page) {
  return page.evaluate(() => {
    window.showSaveFilePicker = async () => {
      const directory = await (await navigator.storage.getDirectory()).getDirectoryHandle('picked', { create: true });
      window.picked = await directory.getFileHandle('mine.zip', { create: true });
      return window.picked;
    };
  });
}

/** Runs some code at the start of every export worker. */
function patchExportWorker(page, code) {
  return page.context().route(/export\.worker/, async (route) => {
    const response = await route.fetch();
    await route.fulfill({ response, body: `${code};\n${await response.text()}` });
  });
}

async function startLongDownload(designer, page) {
  await designer.set({ Repeats: 3000 });
  await designer.button(/^Download/).click();
  await expect(page.getByRole('status').last()).toContainText(/of 69\d MB, about .* left/);
}

test('a compressed zip holds the same files', async ({ designer, page, scratch }) => {
  await designer.button('Zip options').click();
  await page.getByRole('menuitemradio', { name: 'Compressed' }).click();
  const path = await designer.downloaded(() => designer.button(/^Download/).click());
  expect(await readZip(path)).toEqual(scratch.written(SMALL_START));
});

test('a zip goes straight to a picked file', async ({ designer, page, scratch }) => {
  await offerPicker(page);
  await designer.button(/^Download/).click();
  await expect(page.getByText('Saved')).toBeVisible();
  const base64 = await page.evaluate(async () => (await (await window.picked.getFile()).bytes()).toBase64());
  writeFileSync(scratch.path('picked.zip'), base64, 'base64');
  expect(await readZip(scratch.path('picked.zip'))).toEqual(scratch.written(SMALL_START));
  expect(await storedNames(page, 'exports')).toEqual([]);
});

for (const folder of ['exports', 'picked']) {
  test(`editing goes on during a download, and Cancel leaves nothing (${folder})`, async ({ designer, page }) => {
    if (folder === 'picked') await offerPicker(page);
    await startLongDownload(designer, page);
    await designer.set({ Subjects: 5 });
    await expect(designer.figure('Facts').first()).toHaveText('20');
    await designer.button('Cancel').click();
    await expect(page.getByText('Download cancelled')).toBeVisible();
    expect(await storedNames(page, folder)).toEqual([]);
  });
}

test('leaving mid-download asks first, and the next visit reclaims the storage', async ({ designer, page }) => {
  await startLongDownload(designer, page);
  const asked = page.waitForEvent('dialog').then(async (dialog) => dialog.accept().then(() => dialog.type()));
  await page.reload();
  expect(await asked).toBe('beforeunload');
  await expect(designer.field('Repeats')).toHaveValue('3,000');
  await expect.poll(() => storedNames(page, 'exports')).toEqual([]);
});

for (const [fault, code, message] of [
  ['storage that writes short', 'FileSystemSyncAccessHandle.prototype.write = () => 1', /storage is full/],
  [
    'a worker that dies',
    'FileSystemSyncAccessHandle.prototype.write = () => reportError(new Error("gone"))',
    /worker stopped/,
  ],
]) {
  test(`${fault} ends in a message and no file, and a retry works`, async ({ designer, page, scratch }) => {
    await patchExportWorker(page, code);
    await designer.button(/^Download/).click();
    await expect(page.getByRole('alert')).toContainText(message);
    await expect.poll(() => storedNames(page, 'exports')).toEqual([]);
    await page.context().unrouteAll();
    expect(await designer.downloadZip()).toEqual(scratch.written(SMALL_START));
  });
}

test('storage that fills ends in a message and no file', async ({ designer, page, address }) => {
  const session = await page.context().newCDPSession(page);
  await session.send('Storage.overrideQuotaForOrigin', { origin: new URL(address).origin, quotaSize: 200_000 });
  await designer.button('Zip options').click();
  await page.getByRole('menuitemradio', { name: 'Compressed' }).click();
  await designer.button(/^Download/).click();
  await expect(page.getByRole('alert')).toContainText('storage is full');
  expect(await storedNames(page, 'exports')).toEqual([]);
});

test('a bundle that cannot fit is refused before it starts, with the command that makes it', async ({
  designer,
  page,
}) => {
  await designer.set({ Repeats: '1B' });
  await designer.button(/^Download/).click();
  await expect(page.getByRole('alert')).toContainText(/It needs 232 TB.*tokenloom generate/);
});

test('a private window that gives no storage is told so, and keeps its design', async ({ designer, page }) => {
  await page.evaluate(() => {
    navigator.storage.getDirectory = () => Promise.reject(new DOMException('Not here', 'SecurityError'));
  });
  await designer.set({ Subjects: 7 });
  await designer.button(/^Download/).click();
  await expect(page.getByRole('alert')).toContainText(/no storage.*private browsing.*tokenloom generate/);
  await expect(designer.field('Subjects')).toHaveValue('7');
});

test('a worker of the pool that dies ends in a message and no file', async ({ designer, page }) => {
  await patchExportWorker(
    page,
    `const Real = Worker;
    const dying = URL.createObjectURL(new Blob(['onmessage = () => { throw new Error("gone") }']));
    let started = 0;
    self.Worker = function (url, options) { return new Real(started++ === 1 ? dying : url, options) }`,
  );
  await page.evaluate(() => Object.defineProperty(navigator, 'hardwareConcurrency', { value: 2 }));
  await designer.set({ Repeats: 1000 });
  await designer.button(/^Download/).click();
  await expect(page.getByRole('alert')).toContainText(/worker stopped/);
  await expect.poll(() => storedNames(page, 'exports')).toEqual([]);
});
