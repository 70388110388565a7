import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from './designer';

const fixture = (name) => readFileSync(join(import.meta.dirname, 'fixtures', name), 'utf8');

test('the usual keys undo and redo, and a drag or a preset is one step', { tag: '@slow' }, async ({
  designer,
  page,
}) => {
  const { x, y, width } = await designer.field('Subjects slider').boundingBox();
  await page.mouse.move(x + width / 2, y + 10);
  await page.mouse.down();
  await page.mouse.move(x + 1, y + 10, { steps: 10 });
  await page.mouse.up();
  await designer.preset('Edit');
  for (const [keys, subjects, objects] of [
    ['Control+z', '10', '20'],
    ['Control+z', '300', '20'],
    ['Control+Shift+z', '10', '20'],
    ['Control+y', '300', '24'],
  ]) {
    await page.keyboard.press(keys);
    await expect(designer.field('Subjects')).toHaveValue(subjects);
    await expect(designer.field('Objects')).toHaveValue(objects);
  }
});

test('a link is one undo step, and the work that it replaces outlives a reload', async ({ designer, page }) => {
  const link = await designer.copied('Copy link');
  await designer.set({ Subjects: 55 });
  await page.goto(link.slice(0, -9));
  await expect(designer.notice()).toContainText('The link is damaged');
  await expect(designer.field('Subjects')).toHaveValue('55');
  await page.goto(link);
  await expect(designer.field('Subjects')).toHaveValue('300');
  await designer.button('Undo').click();
  await expect(designer.field('Subjects')).toHaveValue('55');
  await designer.button('Redo').click();
  await page.reload();
  await designer.showSavedDesigns();
  await designer.button('Open Before a link was opened').click();
  await expect(designer.field('Subjects')).toHaveValue('55');
});

const RELEASES = {
  be7e874: ['v1-facts.json', 'v1-sequences.json', 'v1-link.txt', 'v1-storage.json'],
  b1d7b70: ['facts-design.json', 'sequences-design.json', 'facts-link.txt', 'storage.json'].map(
    (name) => `b1d7b70/${name}`,
  ),
};

for (const [release, names] of Object.entries(RELEASES)) {
  const tag = release === Object.keys(RELEASES).at(-1) ? [] : ['@slow'];
  test(`design files, a link and a stored state of ${release} open whole`, { tag }, async ({
    designer,
    page,
    address,
  }) => {
    const [factsFile, sequencesFile, link, storage] = names.map(fixture);
    const [facts, sequences] = [factsFile, sequencesFile].map((text) => JSON.parse(text));
    for (const design of [facts, sequences]) {
      await designer.open('design.json', JSON.stringify(design));
      await expect.poll(designer.saved).toMatchObject(design);
    }
    await page.goto(address + link.trim());
    await expect.poll(designer.saved).toMatchObject(facts);

    await page.evaluate((stored) => {
      sessionStorage.clear();
      localStorage.clear();
      Object.assign(localStorage, stored);
    }, JSON.parse(storage));
    await page.reload();
    expect(await designer.saved()).toMatchObject(sequences);
    await designer.showSavedDesigns();
    await designer.button('Open Kept facts').click();
    expect(await designer.saved()).toMatchObject(facts);
  });
}
