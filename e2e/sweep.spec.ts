import { writeFileSync } from 'node:fs';
import { expect, test } from './designer';
import { rowsOf } from './saved-chart';

test("a sweep of an edit and of the model follows its edit, and downloads only the edit's variants", async ({
  designer,
  page,
  scratch,
}) => {
  const edits = [{}, { num_ft_overrides: 2, num_repeats_per_override: 3 }];
  await designer.open(
    'design.json',
    JSON.stringify({ subjects: 40, relationships: 2, objects: 10, repeats: 1, edits }),
  );
  await expect(designer.notice()).toContainText('Opened');
  await designer.unfold('Sweep');
  await designer.field('Vary a setting').selectOption({ label: 'Trial: Width' });
  await expect(designer.field('Values of Trial: Width')).toHaveValue('32, 64, 128');
  await designer.settled();
  await expect(page.getByRole('region', { name: 'Sweep' })).toHaveCount(0);

  await designer.field('Vary a setting').selectOption('edits.1.num_ft_overrides');
  await designer.field('Values of Edit 2: Facts to change').fill('2, 3');
  await designer.button('Remove Edit 1').click();
  await expect(designer.field('Values of Edit 1: Facts to change')).toHaveValue('2, 3');
  await expect(page.getByText('Sweep of 2 variants')).toBeVisible();
  await expect(designer.chart('Edit 1: changed facts by “Edit 1: Facts to change”')).toBeVisible();

  const saved = await designer.saved();
  expect(saved.sweep).toEqual({ 'trial.width': [32, 64, 128], 'edits.0.num_ft_overrides': [2, 3] });
  writeFileSync(scratch.path('sweep.json'), JSON.stringify(saved));
  const files = await designer.downloadZip();
  expect(rowsOf(files['index.csv']).map((row) => row['edits.0.num_ft_overrides'])).toEqual([2, 3]);
  expect(files).toEqual(scratch.written('generate sweep.json'));
});
