import { expectAccessible } from './accessible';
import { expect, test } from './designer';

test('a fact is picked in the preview, changed by name and downloaded', { tag: '@slow' }, async ({
  designer,
  page,
}) => {
  await designer.settled();
  const row = page.getByRole('region', { name: 'Objects of each subject' }).locator('tbody tr').nth(2);
  const [subject, birthplace] = await row.locator('th, td').allTextContents();
  await row.getByRole('button', { name: birthplace }).click();
  await designer.button('Edit this fact').click();
  await expect(designer.chart('Edited facts').getByRole('button', { name: subject })).toBeFocused();
  await expect(designer.field('Subject of change 1')).toHaveValue(subject);
  await expect(designer.field('New object of change 1')).toBeInViewport({ ratio: 1 });
  await expect(designer.notice()).toContainText('The Trial tab');
  await expect(designer.field('Facts to change')).toHaveCount(0);

  const object = designer.field('New object of change 1');
  const suggested = await object.inputValue();
  await object.fill(birthplace);
  await expect(page.getByRole('complementary').getByRole('alert')).toContainText('already');
  await object.fill(`${suggested}x`);
  await expect(page.getByRole('complementary').getByRole('alert')).toContainText(`The nearest is "${suggested}"`);
  await object.fill(suggested);
  await designer.button('Add a fact').click();
  await expect(designer.chart('Edited facts')).toContainText('2 facts');
  await page.getByText('Training in trials').click();
  await designer.field('Method').selectOption('LoRA');
  await designer.field('Rank').fill('2');
  await designer.settled();

  const inSentence = page.getByRole('region', { name: 'Sentences' }).locator('[aria-haspopup]').first();
  await inSentence.press('Enter');
  await expect(designer.button('Edit this fact')).toBeFocused();
  await expectAccessible(page);
  await page.keyboard.press('Escape');
  await expect(inSentence).toBeFocused();
  const { edits } = await designer.saved();
  expect(edits).toMatchObject([{ training: { method: 'lora', rank: 2 } }]);
  await page.getByRole('complementary').getByRole('heading', { name: 'Edits' }).click();
  await expect(object).toBeHidden();
  await inSentence.press('Enter');
  await page.keyboard.press('Enter');
  await expect(object.last()).toBeInViewport({ ratio: 1 });
  expect((await designer.saved()).edits.flatMap(({ changes }) => changes)).toHaveLength(3);
  await page.keyboard.press('ControlOrMeta+z');
  expect((await designer.saved()).edits).toEqual(edits);

  const files = await designer.downloadZip();
  const [{ requested_rewrite }] = JSON.parse(files['ftremapping_2chosen_250overriderepeats/counterfact.json']);
  expect(requested_rewrite).toMatchObject({
    subject,
    target_true: { str: birthplace },
    target_new: { str: suggested },
  });
});
