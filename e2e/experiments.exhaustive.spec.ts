import { writeFileSync } from 'node:fs';
import { expect, test } from './designer';
import { fromChart, rowsOf } from './saved-chart';

test("a sweep is plotted, and its download is the command's", async ({ designer, page, scratch }) => {
  await designer.unfold('Sweep');
  await designer.field('Vary a setting').selectOption('repeats');
  await designer.field('Values of Repeats').fill('1, 2 5');
  await designer.field('Vary a setting').selectOption('seed');
  await page.getByLabel('Statistic', { exact: false }).and(page.locator('select')).selectOption('sentences');
  const rows = rowsOf(await fromChart(designer, page, 'Sentences by “Repeats” and “Seed”', 'CSV'));
  expect(rows.map((row) => [row.Repeats, row['Seed 3']])).toEqual([
    [1, 1200],
    [2, 2400],
    [5, 6000],
  ]);
  writeFileSync(scratch.path('sweep.json'), JSON.stringify(await designer.saved()));
  const files = await designer.downloadZip();
  expect(rowsOf(files['index.csv'])).toHaveLength(9);
  expect(files).toEqual(scratch.written('generate sweep.json'));
});

test("code that only a sweep's variant runs needs consent too", async ({ designer, page }) => {
  const code = 'function generate() { return [7, 7, 7] }';
  await designer.open(
    'design.json',
    JSON.stringify({ num_train: 9, code, sweep: { generator: ['random', 'custom'] } }),
  );
  await expect(designer.notice()).toContainText('Opened');
  await expect(designer.button(/^Download/)).toBeDisabled();
  await page.getByRole('main').getByRole('button', { name: /^Run/ }).click();
  const rows = rowsOf(await fromChart(designer, page, 'Training tokens by “Generator”', 'CSV'));
  expect(rows.map((row) => row['Training tokens'])).toEqual([9 * 512, 9 * 3]);
});
