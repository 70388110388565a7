/** What the browser tests share: a served page, a scratch folder, and the page's controls by their visible names. */
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { test as base, expect } from '@playwright/test';
import { readTree, scratchFolder } from '../src/cli/testing/command';
import { readZip } from '../src/cli/testing/unzip';

export { expect };

export function designerOf(page, scratch) {
  const settled = () => expect(page.getByRole('main')).toHaveAttribute('aria-busy', 'false');
  const button = (name) => page.getByRole('button', { name, exact: typeof name === 'string' });
  const field = (label) => page.getByRole('complementary').getByLabel(label, { exact: true });
  async function downloaded(action) {
    const [download] = await Promise.all([page.waitForEvent('download', { timeout: 100_000 }), action()]);
    const path = scratch.path(`${crypto.randomUUID()}-${download.suggestedFilename()}`);
    await download.saveAs(path);
    return path;
  }
  async function pick(menu, item) {
    await button(menu).click();
    await page.getByRole('menuitem', { name: item }).click();
  }
  async function choose(item, files) {
    const [chooser] = await Promise.all([page.waitForEvent('filechooser'), pick('Open', item)]);
    await chooser.setFiles(files);
  }
  /** Saves the design as a file, and gives its path. */
  const savedFile = () => downloaded(() => pick('Save design', 'As a file'));
  return {
    settled,
    button,
    field,
    downloaded,
    pick,
    savedFile,
    figure: (label) => page.locator('.figure', { has: page.getByText(label, { exact: true }) }).locator('dd'),
    notice: () => page.getByRole('region', { name: 'Notices' }),
    chart: (title) => page.getByRole('figure', { name: title }),
    unfold: (group) =>
      page.getByRole('complementary').locator('details:not([open]) > summary', { hasText: group }).click(),
    async set(values) {
      // An option can have the same label as a field, as "Length" does.
      const typedInto = page.locator(':not([type=checkbox], [type=radio])');
      for (const [label, value] of Object.entries(values)) await field(label).and(typedInto).fill(String(value));
      await settled();
    },
    async preset(name) {
      await button(/^Presets/).click();
      await page.getByRole('dialog').getByRole('option', { name, exact: true }).click();
      await settled();
    },
    async showSavedDesigns() {
      await pick('Open', 'Saved designs');
      await expect(page.getByLabel('Name for the current design')).toBeFocused();
    },
    open: (name, content) =>
      choose('File', { name, mimeType: 'application/octet-stream', buffer: Buffer.from(content) }),
    /** Switches the design on screen to numbered words. */
    async switchToNumberedWords() {
      await field('Numbered words').check();
      await expect(page.locator('.sentence').first()).toContainText('SS');
      await settled();
    },
    openFolder: (path) => choose('Folder', path),
    async drop(name, content) {
      const dataTransfer = await page.evaluateHandle(
        ([fileName, bytes]) => {
          const transfer = new DataTransfer();
          transfer.items.add(new File([Uint8Array.from(bytes)], fileName));
          return transfer;
        },
        [name, [...Buffer.from(content)]],
      );
      await page.getByRole('main').dispatchEvent('drop', { dataTransfer });
    },
    async copied(item) {
      await pick('Share', item);
      await expect(page.getByText(`Copied the ${item.split(' ')[1]}`)).toBeVisible();
      return page.evaluate(() => navigator.clipboard.readText());
    },
    saved: async () => JSON.parse(readFileSync(await savedFile(), 'utf8')),
    downloadZip: async () => readZip(await downloaded(() => button(/^Download/).click())),
  };
}

export const test = base.extend({
  address: [
    async ({ browserName: _ }, use) => {
      const scratch = scratchFolder();
      const server = scratch.start('ui --port 0');
      await use(String(await once(server.stdout, 'data')).match(/http:\S+/)[0]);
      server.kill();
      scratch.remove();
    },
    { scope: 'worker' },
  ],

  async scratch({ browserName: _ }, use) {
    const scratch = scratchFolder();
    /** The files that the command writes for some arguments. */
    const written = (line) => {
      const folder = crypto.randomUUID();
      expect(scratch.run(`${line} --output-dir ${folder}`)).toMatchObject({ status: 0 });
      return readTree(scratch.path(folder));
    };
    await use({ ...scratch, written });
    scratch.remove();
  },

  async designer({ page, context, address, scratch }, use) {
    const errors = [];
    page.on('pageerror', (error) => errors.push(error.message));
    // No test can answer the system's save dialog, so the page starts as in a browser that has none.
    await context.addInitScript('window.showSaveFilePicker = undefined');
    await page.goto(address);
    const designer = designerOf(page, scratch);
    await designer.settled();
    await use(designer);
    await expect(page.getByText('The preview failed')).toHaveCount(0);
    expect(errors).toEqual([]);
  },
});
