/** Finding an explanation in Help. */
import { expectAccessible } from './accessible';
import { expect, test } from './designer';

test("a setting's help leads to its own explanation, and the search finds settings and sections", async ({
  designer,
  page,
}) => {
  const help = page.getByRole('dialog', { name: 'Help' });
  const title = help.getByRole('heading', { level: 1 });
  await page.getByRole('link', { name: 'More about Object frequency' }).click();
  await expect(title).toHaveText('Object frequency');
  await expect(help.locator('dd').first()).toContainText('One to one');
  await help
    .getByRole('link', { name: /^Read on in Facts/ })
    .first()
    .click();
  await expect(title).toHaveText('Facts');
  await designer.button('Back').click();
  await expect(title).toHaveText('Object frequency');

  const search = help.getByRole('combobox', { name: 'Search Help' });
  await search.fill('glossary');
  await search.press('Enter');
  await expect(help.getByRole('heading', { name: 'Glossary' })).toBeInViewport();
  await search.fill('zipf_exponent');
  await search.press('Enter');
  await expect(title).toHaveText('Zipf exponent');
  await expect(help).toContainText('“Object frequency” is “Zipf”');
  await page.keyboard.press('Escape');

  await designer.field('Repeats').press('F1');
  await expect(title).toHaveText('Repeats');
  await page.keyboard.press('Escape');
  await expect(designer.field('Repeats')).toBeFocused();
});

test("a setting's page and the results of a search pass axe", { tag: '@slow' }, async ({ designer, page }) => {
  await designer.field('Subjects').press('F1');
  await expect(page.getByRole('heading', { name: 'Subjects', level: 1 })).toBeVisible();
  await expectAccessible(page);
  await page.getByRole('combobox', { name: 'Search Help' }).fill('edit');
  await expectAccessible(page);
});
