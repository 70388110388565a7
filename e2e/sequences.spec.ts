import { writeFileSync } from 'node:fs';
import { entropyOf } from '../src/engine/testing/guide-formulas';
import { expect, test } from './designer';
import { CUSTOM, rowsIn } from './rows';

test.beforeEach(async ({ designer, page }) => {
  await page.getByRole('radio', { name: 'Sequences' }).check();
  await designer.preset('Patterns');
});

test('a curriculum designed on the page downloads with the right rows in each stage', async ({
  designer,
  page,
  scratch,
}) => {
  await designer.field('Generator').selectOption('conditional');
  for (const group of ['Variation', 'Curriculum']) await designer.unfold(group);
  await designer.set({ Vocabulary: 1000, Length: 128, 'Training rows': 1000, 'Length variation': 0.8 });
  const stage = (number) => page.getByRole('group', { name: `Stage ${number}` });
  await designer.button('Add a stage').click();
  await stage(1).getByLabel('Most length').fill('60');
  await stage(1).getByLabel('Most entropy').fill('0.5');
  await expect(page.getByRole('region', { name: 'Checks' })).toContainText('The stage "stage1" is empty');
  await stage(1).getByLabel('Most entropy').fill('4');
  await designer.button('Add a stage').click();
  await stage(2).getByRole('radio', { name: 'complexity' }).check();
  await stage(2).getByLabel('Least complexity').fill('0.95');
  await stage(2).getByLabel('Cut rows at').fill('40');
  await designer.settled();

  const files = await designer.downloadZip();
  writeFileSync(scratch.path('design.json'), files['design.json']);
  expect(files).toEqual(scratch.written('generate design.json'));
  const train = rowsIn(files['train.jsonl']).map(({ input_ids }) => input_ids);
  const expected = {
    stage1: train.filter((row) => row.length <= 60 && entropyOf(row) <= 4 + 1e-9),
    stage2: train.filter((row) => entropyOf(row) / Math.log2(row.length) >= 0.95).map((row) => row.slice(0, 40)),
  };
  for (const [name, rows] of Object.entries(expected)) {
    expect(rowsIn(files[`curriculum/${name}.jsonl`]).map(({ input_ids }) => input_ids)).toEqual(rows);
    await expect(designer.chart('Length and entropy')).toContainText(`${name}: ${rows.length} rows`);
  }
  await expect(page.locator('.tokens').first()).toHaveText(train[0].join(' '));
});

test('code from a file runs only once agreed to, and gives the files of the command', { tag: '@slow' }, async ({
  designer,
  page,
  scratch,
}) => {
  const design = JSON.stringify({ ...CUSTOM, code: '({ index, random }) => [index, random.below(50)]' });
  await designer.open('theirs.json', design);
  await expect(page.getByRole('region', { name: 'Code to review' })).toContainText('random.below');
  await page.reload();
  await expect(designer.button(/^Download/)).toBeDisabled();
  await expect(page.locator('iframe')).toHaveCount(0);

  await designer.button('Run this code').click();
  await expect(designer.figure('Training tokens').first()).toHaveText('40');
  writeFileSync(scratch.path('theirs.json'), design);
  expect(await designer.downloadZip()).toEqual(scratch.written('generate theirs.json --allow-code'));
});

test('a dropped file of sequences gets statistics and checks, and the design stays', { tag: '@slow' }, async ({
  designer,
  page,
}) => {
  await designer.drop('mine.csv', 'a;b;c\r\n1;2;3\r\n1;2;3\r\n7;7;70\r\n');
  await expect(designer.figure('Sequences').first()).toHaveText('3');
  await expect(designer.figure('Local coherence').first()).toHaveText('0.167');
  await expect(designer.chart('Top patterns')).toContainText('1 2 3');
  await designer.field('Vocabulary').fill('50');
  await expect(page.getByRole('region', { name: 'Checks' })).toContainText(
    /out of range.*Duplicates.*Line 1 was skipped/,
  );

  await designer.drop('broken.jsonl', '[1, 2]\n[3, x]\n');
  await expect(page.getByRole('main').getByRole('alert')).toContainText('Line 2: "x" is not a token ID');
  await designer.button('Back to the design').click();
  await expect(designer.field('Generator')).toHaveValue('pattern');
});
