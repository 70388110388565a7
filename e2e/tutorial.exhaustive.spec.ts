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
  async function chooseMethod(name, label) {
    await editNamed(name).locator('summary', { hasText: 'Training in trials' }).click();
    await editNamed(name).getByLabel('Method', { exact: true }).selectOption({ label });
  }
  await designer.button('Add an edit').click();
  await designer.set({ 'Forget subjects': '20%' });
  await chooseMethod('Edit 1', 'Gradient ascent');
  await designer.button('Same facts, another method').click();
  await expect(editNamed('Edit 2')).toContainText('Gradient difference');
  await chooseMethod('Edit 2', 'NPO');
  await designer.unfold(/^Trial/);
  await designer.set({ Runs: 5 });
  const fromForm = await designer.saved();

  await designer.preset('Edit');
  await designer.open('design.yaml', TUTORIAL.match(/^```yaml\n(.*?)^```/ms)[1]);
  await expect(designer.figure('Facts').first()).toHaveText('400');
  expect(await designer.saved()).toEqual(fromForm);
});
