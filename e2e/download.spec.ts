import { readFileSync } from 'node:fs';
import { expect, test } from './designer';
import { offerPicker, SMALL_START, startLongDownload, storedNames } from './downloads';

function expectZipOfCommand(scratch, zip, flags = '') {
  expect(scratch.run(`${SMALL_START} --zip command.zip${flags}`)).toMatchObject({ status: 0 });
  expect(zip.equals(readFileSync(scratch.path('command.zip')))).toBe(true);
}

test("a compressed zip is the command's", { tag: '@slow' }, async ({ designer, page, scratch }) => {
  await designer.button('Zip options').click();
  await page.getByRole('menuitemradio', { name: 'Compressed' }).click();
  const path = await designer.downloaded(() => designer.button(/^Download/).click());
  expectZipOfCommand(scratch, readFileSync(path), ' --compress');
});

test('a zip goes straight to a picked file, and its summary goes when the design changes', async ({
  designer,
  page,
  scratch,
}) => {
  await offerPicker(page);
  await designer.button(/^Download/).click();
  await expect(page.getByText('Saved')).toBeVisible();
  const base64 = await page.evaluate(async () => (await (await window.picked.getFile()).bytes()).toBase64());
  expectZipOfCommand(scratch, Buffer.from(base64, 'base64'));
  expect(await storedNames(page, 'exports')).toEqual([]);

  const summary = page.getByRole('region', { name: 'Your download' });
  await expect(summary).toBeVisible();
  await designer.set({ Subjects: 5 });
  await expect(summary).toHaveCount(0);
});

test('Cancel says that a zip which was picked to be replaced is lost', { tag: '@slow' }, async ({ designer, page }) => {
  await offerPicker(page);
  await designer.button(/^Download/).click();
  await expect(designer.notice()).toContainText('Saved');
  await startLongDownload(designer, page);
  await designer.set({ Subjects: 5 });
  await expect(designer.figure('Facts').first()).toHaveText('20');
  await designer.button('Cancel').click();
  await expect(page.getByRole('alert')).toContainText(/Download cancelled.*mine.zip was not saved.*it is lost/);
  await expect(designer.notice()).not.toContainText('Nothing was saved');
  expect(await storedNames(page, 'picked')).toEqual([]);
});

test('while a file of sequences is shown, nothing acts on the hidden design', { tag: '@slow' }, async ({
  designer,
  page,
}) => {
  const tools = [/^Download/, 'Save design', 'Share', 'Compare', 'Undo'].map(designer.button);
  await designer.set({ Subjects: 9 });
  await designer.drop('rows.jsonl', '[1, 2, 3, 4]\n[5]\n');
  for (const tool of tools) await expect(tool).toBeDisabled();
  await expect(tools[0]).toHaveText('Download data');
  await page.keyboard.press('Control+z');
  await designer.button('Back to the design').click();
  for (const tool of tools) await expect(tool).toBeEnabled();
  await expect(designer.field('Subjects')).toHaveValue('9');
});

test('broken code turns Download off, and its error is in view wherever the page is scrolled', {
  tag: '@slow',
}, async ({ designer, page }) => {
  await page.getByRole('radio', { name: 'Sequences' }).check();
  await designer.preset('Your own code');
  await page.locator('.chart').last().scrollIntoViewIfNeeded();
  await designer.field('Code').fill('() => null.x');
  const error = page.getByRole('alert').filter({ hasText: 'TypeError' });
  await expect(error).toBeInViewport({ ratio: 1 });
  await expect(designer.button(/^Download/)).toBeDisabled();
  await page.setViewportSize({ width: 390, height: 800 });
  await designer.button(/^Settings/).click();
  await designer.field('Code').scrollIntoViewIfNeeded();
  await expect(error).toBeInViewport({ ratio: 1 });
  await designer.field('Code').fill('() => [4, 2]');
  await expect(designer.button(/^Download/)).toBeEnabled();
});
