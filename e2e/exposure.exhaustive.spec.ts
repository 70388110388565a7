import AxeBuilder from '@axe-core/playwright';
import { expect, test } from './designer';
import { TINY } from './trial';

test('cohorts are added, taught and tried from the form', async ({ page, designer }) => {
  const design = { subjects: 20, relationships: 2, objects: 4, repeats: 100, shuffle: true, trial: TINY };
  await designer.open('design.json', JSON.stringify(design));
  await expect(designer.notice()).toContainText('Opened');
  await designer.button('Dismiss').click();
  await designer.unfold('Exposure');
  await designer.button('Add a cohort').click();
  await designer.button('Add a cohort').click();
  const share = page.getByRole('group', { name: 'Cohort 2' }).getByLabel('Share of subjects');
  await share.fill('0.95');
  await expect(page.getByRole('complementary').getByRole('alert')).toContainText('The shares add up to 105%.');
  await share.fill('0.5');
  await expect(designer.figure('Sentences').first()).toHaveText('1,604');
  await expect(designer.figure('Stated once').first()).toHaveText('20%');
  await expect(designer.chart('Exposure by rank')).toContainText('Never stated: 10 subjects.');

  await designer.unfold('Edits');
  await designer.button('Add an edit').click();
  await expect(designer.field('Teach cohort').getByRole('option')).toHaveText(['None', 'unseen']);
  await designer.field('Teach cohort').selectOption('unseen');
  await designer.set({ 'Repeats of each': 5 });
  await expect(designer.chart('Edited facts')).toContainText('20 facts');
  expect((await new AxeBuilder({ page }).analyze()).violations).toEqual([]);

  await page.getByRole('tab', { name: 'Trial' }).click();
  await designer.button('Train').click();
  await expect(designer.button('Save trial')).toBeVisible({ timeout: 100_000 });
  await expect(page.getByRole('region', { name: 'Learning' })).toContainText(
    /of 16 stated 100 times.*of 4 stated once.*of 20 never stated/,
  );
  await expect(page.getByRole('region', { name: 'The edit' })).toContainText('The edit took.');
  await expect(page.getByRole('status', { name: 'Verdict' })).toContainText(
    /This edit broke \d+ of the 10 other facts/,
  );
  await designer.chart('Accuracy by exposure').scrollIntoViewIfNeeded();
  await expect(designer.chart('Accuracy by exposure')).toContainText('0 (unseen)');
});
