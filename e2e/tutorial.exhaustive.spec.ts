/** Follows docs/tutorial.md through the form, so that its labels and its design stay those of the page. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from './designer';

const TUTORIAL = readFileSync(join(import.meta.dirname, '../docs/tutorial.md'), 'utf8');

test("the tutorial's steps give the sentence that it quotes and the design that it lists", async ({
  page,
  designer,
}) => {
  await designer.set({ Subjects: 100 });
  await expect(page.locator('.sentence', { hasText: TUTORIAL.match(/^> (.*)/m)[1] })).toBeVisible();

  await designer.unfold('Edits');
  const editNamed = (name) => page.getByRole('complementary').getByRole('group', { name, exact: true });
  const methodOf = (name) => editNamed(name).getByLabel('Method', { exact: true });
  await designer.button('Add an edit').click();
  await designer.set({ 'Forget subjects': '20%' });
  await expect(editNamed('Edit 1')).toContainText('Wrong answers by full fine-tuning');
  await editNamed('Edit 1').locator('summary', { hasText: 'Training in trials' }).click();
  await methodOf('Edit 1').selectOption({ label: 'Gradient ascent' });
  await designer.button('Same facts, another method').click();
  await expect(methodOf('Edit 2')).toHaveValue('difference');
  await expect(methodOf('Edit 2')).toBeFocused();
  await expect(methodOf('Edit 2')).toBeInViewport({ ratio: 1 });
  await methodOf('Edit 2').selectOption({ label: 'NPO' });
  await designer.unfold(/^Trial/);
  await designer.set({ Runs: 5 });
  const fromForm = await designer.saved();

  await designer.preset('Edit');
  await designer.open('design.yaml', TUTORIAL.match(/^```yaml\n(.*?)^```/ms)[1]);
  await expect(designer.figure('Facts').first()).toHaveText('400');
  expect(await designer.saved()).toEqual(fromForm);
});
