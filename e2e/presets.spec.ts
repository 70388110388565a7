/** Finding a preset, and knowing which one is on screen. */
import { PRESETS } from '../src/engine/design/presets';
import { expect, test } from './designer';

const activeOption = (page) => page.getByRole('listbox').getByRole('option', { selected: true });

test('one list has every preset of both kinds on one screen, and the keyboard finds and opens them', async ({
  designer,
  page,
}) => {
  await page.keyboard.press('Control+k');
  const options = page.getByRole('listbox').getByRole('option');
  await expect(options).toHaveCount(PRESETS.length);
  expect(await page.getByRole('listbox').evaluate((list) => list.scrollHeight - list.clientHeight)).toBe(0);
  await expect(activeOption(page)).toHaveAccessibleName('Small start');
  await page.keyboard.press('ArrowDown');
  await expect(activeOption(page)).toHaveAccessibleName("Behemoth's defaults");
  await page.keyboard.press('PageDown');
  await expect(activeOption(page)).toHaveAccessibleName('When does an edit ripple?');

  const search = page.getByRole('combobox', { name: 'Search the presets' });
  await search.fill('(no such thing');
  await expect(page.getByRole('dialog')).toContainText('No preset matches "(no such thing".');
  await search.fill('grok');
  await expect(search).toHaveAttribute('aria-activedescendant', await activeOption(page).getAttribute('id'));
  await page.keyboard.press('Enter');
  await expect(page.getByRole('dialog')).toHaveCount(0);
  await expect(page.getByLabel('Sequences', { exact: true })).toBeChecked();
  await expect(designer.button(/^Presets/)).toHaveText('Presets Grokking');
});

test('the preset on screen is named, marked while it is changed, and not named once a file is opened', async ({
  designer,
  page,
}) => {
  const button = designer.button(/^Presets/);
  await designer.preset('Dissent');
  await expect(button).toBeFocused();
  await expect(button).toHaveText('Presets Dissent');
  await designer.set({ Subjects: 50 });
  await page.reload();
  await expect(button).toHaveText('Presets Dissent changed');
  await designer.set({ Subjects: 300 });
  await expect(button).toHaveText('Presets Dissent');
  await designer.open('design.json', '{"subjects": 40, "repeats": 2}');
  await expect(button).toHaveText('Presets');
});

test('a preset of the other kind saves the work that it replaces out of sight', async ({ designer, page }) => {
  await designer.set({ Subjects: 56 });
  await page.getByLabel('Sequences', { exact: true }).check();
  await designer.preset('Nested');
  await designer.pick('Save design', 'In this browser');
  await designer.button('Open Before an example was opened').click();
  await expect(designer.field('Subjects')).toHaveValue('56');
  await expect(designer.button('Save design')).toBeFocused();
});

test("an opened preset's own settings come first, and links lead to its others", async ({ designer }) => {
  await designer.unfold('Output');
  await designer.preset('Edit');
  await expect(designer.field('Strength')).toBeInViewport({ ratio: 1 });
  await expect(designer.field('Facts to change')).toBeInViewport({ ratio: 1 });
  await designer.button('Go to Graph').click();
  await expect(designer.field('Subjects')).toBeInViewport({ ratio: 1 });
});
