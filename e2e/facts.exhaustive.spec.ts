import { expect, test } from './designer';

test('the gloss, the table and the drawing show the same facts', async ({ designer, page }) => {
  await designer.set({ Subjects: '10M' });
  const word = page.locator('.word[data-tone=object]').first();
  await word.hover();
  const tip = await word.evaluate((element) => getComputedStyle(element, '::after').content);
  expect(tip).toContain(`token ID ${Number(await word.textContent())}`);

  await page.getByLabel('Gloss').check();
  const gloss = await page.locator('.sentence').first().textContent();
  const [, subject, relationship, object] = gloss.match(/^subject (\d+), relationship (\d+), object (\d+)$/);
  await page.getByLabel('Subject', { exact: true }).fill(subject);
  const drawing = page.getByRole('img', { name: `The facts of subject ${subject}` });
  await expect(drawing.locator('[data-tone=object]').nth(Number(relationship))).toHaveText(`object ${object}`);
  await expect(page.locator('tr.selected td').nth(Number(relationship))).toHaveText(object);

  await page.locator('.graph-table').evaluate((table) => table.scrollTo(0, table.scrollHeight));
  await expect(page.locator('.graph-table tbody th').last()).toHaveText('9999999');
});
