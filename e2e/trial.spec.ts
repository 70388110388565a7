import { readFileSync } from 'node:fs';
import AxeBuilder from '@axe-core/playwright';
import { readTree } from '../src/cli/testing/command';
import { readZip } from '../src/cli/testing/unzip';
import { expect, test } from './designer';
import { openTrial, savedFromTrial, TINY } from './trial';

const TAKEN = 'Edited facts with their new answer: 100% (34 to 100%) of 2, from 0% before.';
const FACTS = { subjects: 20, relationships: 2, objects: 4, repeats: 5, shuffle: true, correlated_pair: true };

test('trains, edits, and says what came of it, as the command does', async ({ page, designer, scratch }) => {
  const edits = [{ num_ft_overrides: 2, num_repeats_per_override: 10 }];
  const design = { ...FACTS, edits, trial: { ...TINY, steps: 250 } };
  const verdict = await openTrial(page, designer, design);
  await designer.button('Train').click();
  await expect(verdict).toContainText(/This edit (rippled|did not ripple) to .* the 2 dependent facts tested\./);
  await expect(verdict).toContainText('95% intervals for this one model');
  await expect(designer.button('Save trial')).toBeVisible();
  for (const part of [verdict, designer.chart('Before and after the edit')])
    await expect(part).toBeInViewport({ ratio: 1 });
  await expect(page.getByRole('region', { name: 'Learning' })).toContainText(
    'Learned 100% (91 to 100%) of the facts in a run of 150 exposures each.',
  );
  const edit = page.getByRole('region', { name: 'The edit' });
  await expect(edit).toContainText(TAKEN);
  await expect(designer.chart('Groups of facts').getByRole('row', { name: /^Edited facts/ })).toContainText(
    '20% (0 to 66%)100% (34 to 100%)',
  );
  await expect(designer.chart('Answers after the edit').getByRole('row').nth(1)).toContainText('Edited facts');
  await designer.chart('Loss').scrollIntoViewIfNeeded();
  await expect(designer.chart("The model's answers").getByRole('img', { name: 'right' })).toHaveCount(6);
  await expect(designer.chart('Loss').locator('path.mark')).toHaveCount(2);
  expect((await new AxeBuilder({ page }).analyze()).violations).toEqual([]);

  const files = await readZip(await savedFromTrial(page, designer, 'Model'));
  scratch.run('trial - --save-model model', { input: JSON.stringify(design) });
  expect(files).toEqual(readTree(scratch.path('model')));
  expect(readFileSync(await savedFromTrial(page, designer, 'results.json'), 'utf8')).toBe(files['results.json']);

  // The scores of a model that was trained elsewhere have no curves.
  const { curves: _, view: __, ...other } = JSON.parse(readFileSync(scratch.path('model/results.json'), 'utf8'));
  await designer.drop('results.json', JSON.stringify(other));
  const opened = page.getByRole('region', { name: 'Opened results' });
  const legend = designer.chart('Accuracy by set').getByRole('listitem');
  await expect(legend).toHaveText(['results.json', 'The trial', 'Chance']);
  await expect(opened).toContainText(TAKEN);

  const measures = [{ phase: other.results.at(-1).phase, name: 'efficacy', rows: 2, before: 0, value: 0.5 }];
  await designer.drop(
    'a.json',
    JSON.stringify({ ...other, model: '<b>', measures, design: { ...design, subjects: 21 } }),
  );
  await expect(opened).toContainText('These results are of another design. From it to this one: subjects 21 → 20.');
  await expect(opened).toContainText('<b>');
  await expect(designer.chart('Accuracy by set')).toContainText(/100%Accuracy, where the set is .*; chance \d+%/);
  await expect(opened.getByRole('row', { name: /^Efficacy/ })).toHaveText(/20%50%$/);
  await designer.button('Open its design').click();
  await expect(designer.field('Subjects')).toHaveValue('21');
  await designer.button('Close results').click();
  await expect(opened).toHaveCount(0);
});

test('pauses while the design is edited, marks the run, and keeps it on the charts', { tag: '@slow' }, async ({
  page,
  designer,
}) => {
  const verdict = await openTrial(page, designer, { ...FACTS, trial: { ...TINY, steps: 50_000 } });
  const training = page.getByRole('region', { name: 'Training' });
  await designer.button('Train').click();
  await expect(training).toContainText(/Step \d+ of 50,000/);
  await designer.button('Pause').click();
  await designer.set({ Subjects: 25, Steps: 20 });
  await expect(page.getByText('The design has changed since this trial')).toBeVisible();
  await page.getByRole('tab', { name: 'Preview' }).click();
  await expect(designer.figure('Facts').first()).toHaveText('50');
  await page.getByRole('tab', { name: 'Trial' }).click();

  const paused = await training.locator('.hint').textContent();
  await designer.button('Continue').click();
  await expect(training.locator('.hint')).not.toHaveText(paused);
  await designer.button('Stop').click();
  await expect(verdict).toContainText('It was stopped before its 50,000 steps.');
  await expect(designer.button('Save trial')).toBeFocused();

  await designer.button('Train').click();
  await expect(verdict).toContainText('in a run of 9.6 exposures each');
  await expect(page.getByText('The design has changed')).toHaveCount(0);
  await expect(designer.chart('Loss').getByRole('listitem')).toHaveText([
    'Trial 2: subjects 25, steps 20',
    'Trial 1: subjects 20, steps 50,000',
    'Lowest loss',
  ]);
});
