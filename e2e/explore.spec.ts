import { readFileSync } from 'node:fs';
import { expectAccessible } from './accessible';
import { expect, test } from './designer';
import { expectStoredCount, openTrial, reloadToTrials, savedFromTrial, TINY, trainTrial } from './trial';

const FACTS = { language: 'english', subjects: 12, relationships: 2, objects: 4, repeats: 8, shuffle: true };
const EDITED = { ...FACTS, edits: [{ num_ft_overrides: 2 }], trial: { ...TINY, steps: 200 } };

const explorerOf = (page) => page.getByRole('region', { name: 'Inside the model' });
const likeliest = (place, list) => place.getByRole('list', { name: list }).getByRole('listitem').first();

test('maps what a model knows, answers prompts, and traces a fact', async ({ page, designer }) => {
  await openTrial(page, designer, EDITED);
  await trainTrial(page, designer, 1);
  await expect(designer.chart("The model's own ripples").getByRole('img')).toContainText(/→.*✓ took/);

  const map = designer.chart('What the model knows');
  await expect(map).toContainText('2 of 2 edited facts took');
  await expect(map.getByRole('list', { name: 'Legend' })).toContainText('New answer 2');
  const panel = map.getByRole('region', { name: 'Chosen fact' });
  await expect(likeliest(panel, 'Before the edit')).toContainText('right');
  await expect(likeliest(panel, 'After the edit')).toContainText('new');
  const subject = panel.locator('.word[data-tone=subject]');
  const first = await subject.innerText();
  await map.getByRole('application').press('End');
  await expect(subject).not.toHaveText(first);
  await map.locator('svg text').first().scrollIntoViewIfNeeded();
  const edited = await map.locator('.map-grid [data-mark=edited]').boundingBox();
  await page.mouse.move(edited.x + 5, edited.y + 5);
  await expect(subject).toHaveText(first);
  await map.getByRole('radio', { name: 'Before the edit' }).check();
  await expect(map).toContainText('24 of 24 stated facts are right');

  const ask = designer.chart('Ask the model');
  await designer.button('Ask the model').click();
  await expect(ask).toBeFocused();
  await expect(ask).toBeInViewport({ ratio: 1 });
  await expect(ask.getByLabel('Subject')).toHaveValue(first);
  const picked = await likeliest(ask, 'After the edit').locator('.answer-text').innerText();
  await ask.getByRole('radio', { name: 'Your own' }).check();
  await expect(likeliest(ask, 'After the edit')).not.toContainText('new');
  await expect(likeliest(ask, 'After the edit')).toContainText(picked);
  const [name] = first.split(' ');
  await ask.getByRole('textbox').fill(`${name}x <b>`);
  await expect(ask).toContainText(
    `The model has no word “${name}x”; the nearest is “${name}”. The model has no word “<”`,
  );

  await explorerOf(page).getByText('Where a fact lives').click();
  const trace = designer.chart('Causal trace of the chosen fact');
  await expect(trace).toContainText(/is [\d.]+% clean, and [\d.]+% with noise/);
  await expect(designer.chart('Mean causal trace')).toContainText('The mean of 24 known facts');
  await trace.getByRole('button', { name: /^Options/ }).click();
  const saved = await designer.downloaded(() => page.getByRole('menuitem', { name: 'Save as SVG' }).click());
  expect(saved).toMatch(/-causal-trace-of-the-chosen-fact\.svg$/);
  expect(readFileSync(saved, 'utf8')).toContain('Embedding');
  await expectAccessible(page);
});

test('trains a run again on request, and says if it is another model', { tag: '@slow' }, async ({ page, designer }) => {
  await openTrial(page, designer, { ...EDITED, trial: { ...TINY, steps: 600, runs: 2 } });
  await trainTrial(page, designer, 1);
  const explorer = explorerOf(page);
  await expect(explorer).toContainText('the first of 2 runs');
  const answers = designer.chart('Ask the model').locator('.reply-lists');
  const before = await answers.textContent();
  const results = JSON.parse(readFileSync(await savedFromTrial(page, designer, 'results.json'), 'utf8'));
  await expectStoredCount(page, 1);

  await reloadToTrials(page);
  await expect(explorer).toContainText(/not in memory.*in about/);
  await designer.button('Ask the model').click();
  await expect(designer.button('Train it again')).toBeInViewport();
  await designer.button('Train it again').click();
  await expect(explorer.getByRole('progressbar')).toBeVisible();
  await explorer.getByRole('button', { name: 'Cancel' }).click();
  await expect(explorer).toContainText('not in memory');
  await designer.button('Train it again').click();
  await expect(answers).toHaveText(before);
  await expect(explorer).not.toContainText('This is not the model');

  for (const result of results.runs[0].results) result.loss *= 2;
  await designer.drop('results.json', JSON.stringify(results));
  await expect(explorer).toContainText('This is not the model of the results.');
  await designer.button('Save trial').click();
  await expect(page.getByRole('menu')).toContainText('To save a figure');
  await page.getByRole('menuitem', { name: /^Model/ }).click();
  await expect(designer.notice()).toContainText('The weights in memory do not give these results.');
});

test('asks a model of sequences', async ({ page, designer }) => {
  await openTrial(page, designer, { generator: 'modular_addition', modulus: 7, trial: { ...TINY, steps: 20 } });
  await trainTrial(page, designer, 1);
  const ask = designer.chart('Ask the model');
  await expect(ask.getByRole('listitem').filter({ hasText: 'right' })).toHaveCount(1);
  await expect(designer.chart('What the model knows')).toHaveCount(0);
  await ask.getByRole('radio', { name: 'Your own' }).check();
  await ask.getByLabel('Tokens to answer').selectOption({ label: '2' });
  await expect(ask.locator('.answer-text').first()).toHaveText(/^\S+ \S+\s*$/);
});
