import { readFileSync } from 'node:fs';
import { expect, test } from './designer';

const marksOf = (chart) => chart.locator('path.mark').first().getAttribute('d');

test('an edited design changes the charts, and downloads as the files of the command', async ({
  designer,
  page,
  scratch,
}) => {
  await designer.switchToNumberedWords();
  const perObject = designer.chart('Subjects per object');
  const before = await marksOf(perObject);
  await expect(designer.chart('Correlated pair')).toHaveCount(0);

  await designer.set({ Subjects: '1.2k', Objects: 8, 'Inverted share': '25%' });
  await designer.unfold('Correlation');
  await designer.field('Correlated pair').check();
  for (const group of ['Nesting', 'Dissent', 'Questions']) await designer.unfold(group);
  await designer.set({ Strength: 0.6, 'Nested objects': 3, 'Disputed facts': 0.1, 'Questions per statement': 0.5 });
  await designer.set({ 'Held-out share': 0.25 });
  await expect.poll(() => marksOf(perObject)).not.toBe(before);
  await expect(designer.chart('Correlated pair')).toContainText('60% asked, 60% measured');
  await expect(designer.chart('Objects per nested object')).toBeVisible();

  const files = await designer.downloadZip();
  expect(files).toEqual(
    scratch.written(
      'facts -s 1200 -r 4 -o 8 -n 10 --shuffle -i 0.25 --correlated-pair --correlation-strength 0.6 ' +
        '--num-nested-objects 3 --nested-holdout-frac 0.25 -m 0.1 -q 0.5',
    ),
  );

  const { 'manifest.json': _, ...listed } = files;
  const corpus = files['data/full_text_0.txt'];
  const sentences = corpus.split(/(?<=\|>)/);
  const shown = (count) => count.toLocaleString('en-US');
  await expect(designer.figure('Sentences').first()).toHaveText(shown(sentences.length));
  await expect(designer.figure('Tokens').first()).toHaveText(shown(corpus.match(/ \w+|\.|<\|/g).length));
  await expect(designer.figure('Size').last()).toHaveText(`${shown(Object.values(listed).join('').length)} bytes`);
  await page.getByLabel('Go to row').fill('100,000');
  await expect(page.locator('.sentence')).toHaveText(sentences.slice(100_000, 100_005));
});

test("Behemoth's default design previews, down to any row", { tag: '@slow' }, async ({ designer, page }) => {
  await designer.preset("Behemoth's defaults");
  await expect(designer.figure('Sentences').first()).toHaveText('300,000,000');
  await expect(designer.button(/^Download/)).toContainText('17.5 GB');
  await expect(designer.chart('Subjects per object')).toContainText('Exact');
  await page.getByLabel('Go to row').fill('250M');
  await expect(page.locator('.sample-row').first()).toHaveText('250,000,000');
  await expect(page.getByRole('region', { name: 'Sentences' })).toContainText('full_text_2500.txt');
});

test('a chart gives its values on hover', { tag: '@slow' }, async ({ designer }) => {
  const chart = designer.chart('Subjects per object');
  await chart.locator('.plot').hover();
  await expect(chart.locator('.tip')).toContainText('Expected 15');
});

test('a bad value is explained beside its field, and the last preview stays', async ({ designer, page }) => {
  for (const [text, message] of [
    ['0', 'too small'],
    ['2.5', 'not a whole number'],
    ['1e30', 'too large'],
    ['many', 'not a number'],
  ]) {
    await designer.field('Subjects').fill(text);
    await expect(designer.field('Subjects')).toHaveAccessibleDescription(
      new RegExp(`${message}.*from 1 to 50,000,000`),
    );
    await expect(designer.button(/^Download/)).toBeDisabled();
    await expect(page.locator('.stale .figure-value').first()).toHaveText('1,200');
  }
  await designer.set({ Subjects: 50 });
  await expect(designer.figure('Facts').first()).toHaveText('200');
});

test('a setting is hidden while it does not apply, and comes back with its value', { tag: '@slow' }, async ({
  designer,
  page,
}) => {
  await designer.switchToNumberedWords();
  await designer.set({ 'Inverted share': 0.3 });
  await page.getByLabel('Simple repeats').check();
  await expect(designer.field('Inverted share')).toHaveCount(0);
  await expect(designer.button(/^Download/)).toBeEnabled();
  await page.getByLabel('nonsense').check();
  await expect(designer.field('Inverted share')).toHaveValue('0.3');
});

test('a design survives a reload, a preset and a broken file, and can be saved and opened', { tag: '@slow' }, async ({
  designer,
  page,
}) => {
  await designer.set({ Subjects: 777 });
  await page.reload();
  await expect(designer.field('Subjects')).toHaveValue('777');
  const saved = readFileSync(await designer.savedFile());

  await designer.open('broken.json', '{"subjects": 5,\n"objects": }}');
  await expect(page.getByRole('alert')).toContainText(/broken.json was not opened.*Line 2/);
  await designer.preset('Nested');
  await designer.button('Undo').click();
  await expect(designer.field('Subjects')).toHaveValue('777');

  await designer.preset('Dissent');
  await designer.open('design.json', saved);
  await expect(designer.figure('Facts').first()).toHaveText('3,108');
});
