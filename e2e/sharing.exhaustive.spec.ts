import { spawnSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { COMMAND, readTree } from '../src/cli/testing/command';
import { designerOf, expect, test } from './designer';

async function inNewPage(context, address, scratch) {
  const page = await context.newPage();
  await page.goto(address);
  return { page, ...designerOf(page, scratch) };
}

const keptNames = (page) =>
  page
    .getByRole('dialog')
    .getByLabel('Name', { exact: true })
    .evaluateAll((inputs) => inputs.map(({ value }) => value));

test('a link opens the whole design in a clean profile', async ({ designer, browser, scratch }) => {
  await designer.preset('Edit');
  await designer.set({ Subjects: 777 });
  const clean = await browser.newContext();
  const other = await inNewPage(clean, await designer.copied('Copy link'), scratch);
  await expect(other.notice()).toContainText('Opened the link');
  expect(await other.saved()).toEqual(await designer.saved());
  await other.set({ Subjects: 778 });
  await other.page.reload();
  await expect(other.field('Subjects')).toHaveValue('778');
  await clean.close();
});

test('a link keeps the design of the kind that is out of sight', async ({ designer, page }) => {
  const link = await designer.copied('Copy link');
  await designer.set({ Subjects: 56 });
  await page.getByLabel('Sequences').check();
  await page.goto(link);
  await expect(designer.field('Subjects')).toHaveValue('300');
  await designer.showSavedDesigns();
  await designer.button('Open Before a link was opened').click();
  await expect(designer.field('Subjects')).toHaveValue('56');
});

test('the copied command writes the download, whatever text the design holds', async ({ designer, page, scratch }) => {
  const code = `function generate() { return [1] } // it's "$(touch hit)" \`touch hit\` \\n %s é!`;
  await designer.open('design.json', JSON.stringify({ generator: 'custom', code, num_train: 5, num_val: 0 }));
  await expect(designer.notice()).toContainText('Opened');
  expect(await designer.copied('Copy command')).not.toContain('--allow-code');
  await page.getByRole('main').getByRole('button', { name: /^Run/ }).click();
  const script = `tokenloom() { "${process.execPath}" "${COMMAND}" "$@"; }\n${await designer.copied('Copy command')}`;
  const { stdout, stderr, status } = spawnSync('sh', ['-c', script], { cwd: scratch.folder, encoding: 'utf8' });
  expect(status, stderr).toBe(0);
  expect(readdirSync(scratch.folder)).toEqual(['data']);
  expect(readTree(scratch.path(stdout.trim().split('\n').at(-1)))).toEqual(await designer.downloadZip());
});

test('kept designs are renamed, duplicated, deleted and brought back', async ({ designer, page }) => {
  await designer.set({ Subjects: 31 });
  await designer.showSavedDesigns();
  await page.keyboard.type('<b>first</b>\n');
  await designer.button('Duplicate <b>first</b>').click();
  await page.getByRole('dialog').getByLabel('Name', { exact: true }).first().fill('second');
  await designer.button('Delete <b>first</b>').click();
  expect(await keptNames(page)).toEqual(['second']);
  await designer.button('Undo delete').click();
  await page.keyboard.press('Escape');
  await designer.preset('Nested');
  await page.reload();
  await designer.showSavedDesigns();
  expect(await keptNames(page)).toEqual(['second', '<b>first</b>']);
  await designer.button('Open second').click();
  await expect(designer.field('Subjects')).toHaveValue('31');
});

test("two tabs keep their own work, and a closed tab's is not lost", async ({
  designer,
  page,
  context,
  address,
  scratch,
}) => {
  const other = await inNewPage(context, address, scratch);
  await other.set({ Subjects: 22 });
  await other.showSavedDesigns();
  await other.page.keyboard.type('theirs\n');
  await other.page.keyboard.press('Escape');
  await other.set({ Subjects: 23 });
  await designer.set({ Subjects: 11 });
  for (const tab of [page, other.page]) await tab.reload();
  await expect(designer.field('Subjects')).toHaveValue('11');
  await expect(other.field('Subjects')).toHaveValue('23');
  await other.page.close();
  await designer.showSavedDesigns();
  expect(await keptNames(page)).toEqual(['From another tab', 'theirs']);
  await designer.button('Open From another tab').click();
  await expect(designer.field('Subjects')).toHaveValue('23');
});

for (const [fault, script] of Object.entries({
  blocked: `for (const name of ['localStorage', 'sessionStorage']) Object.defineProperty(window, name, { get() { throw new DOMException('No', 'SecurityError') } })`,
  corrupt: `localStorage['tokenloom.draft'] = localStorage['tokenloom.design.a'] = '{"draft": {"kind';
    localStorage['tokenloom.design.b'] = '{"draft": {"kind": 7}}';
    sessionStorage['tokenloom.draft'] = '{"draft": {"edits": [null], "formats": 3, "sweep": 1}}'`,
})) {
  test(`${fault} storage does not stop the page`, async ({ designer, page }) => {
    // The frame that draws the thumbnail of custom code has no storage to spoil.
    await page.addInitScript(`if (window === top) { ${script} }`);
    await page.reload();
    await designer.preset('Nested');
    await designer.set({ Subjects: 9 });
    await expect(designer.figure('Facts').last()).toHaveText(/\d/);
    await designer.showSavedDesigns();
    await page.keyboard.type('mine\n');
    if (fault === 'blocked') await expect(page.getByRole('dialog')).toContainText('blocked or full');
    else expect(await keptNames(page)).toEqual(['mine']);
  });
}
