/** Trials of several runs and variants on the page. */
import { readFileSync } from 'node:fs';
import { readZip } from '../src/cli/testing/unzip';
import { expectAccessible } from './accessible';
import { expect, test } from './designer';
import { expectStoredCount, openTrial, reloadToTrials, savedFromTrial, TINY, trainTrial } from './trial';

const FACTS = { subjects: 20, relationships: 2, objects: 4, repeats: 5, shuffle: true, correlated_pair: true };
const edits = [{ num_ft_overrides: 2, num_repeats_per_override: 10 }];

test('sweeps with several runs, reloads, asks the model, and saves the table that the command writes', async ({
  page,
  designer,
  scratch,
}) => {
  test.slow();
  const design = { ...FACTS, edits, trial: { ...TINY, steps: 150, runs: 2 }, sweep: { 'trial.width': [16, 32] } };
  await openTrial(page, designer, design);
  await expect(page.getByRole('region', { name: 'Training' })).toContainText(
    /4 runs of 2 variants on \d cores?, in about/,
  );
  await trainTrial(page, designer, 1);
  const sweep = page.getByRole('region', { name: 'Sweep' });
  const verdict = sweep.getByRole('status', { name: 'Verdict' });
  await expect(verdict).toContainText('95% intervals of the mean of 2 runs');
  await expect(verdict).not.toContainText('Not final');
  for (const part of [verdict, sweep.getByRole('figure')]) await expect(part).toBeInViewport({ ratio: 1 });
  const answer = await verdict.textContent();
  const results = readFileSync(await savedFromTrial(page, designer, 'results.json'), 'utf8');
  await expectStoredCount(page, 1);

  await reloadToTrials(page);
  await expect(page.getByRole('heading', { name: 'Trial 1: sweep of width' })).toBeVisible();
  await expect(verdict).toHaveText(answer);
  expect(JSON.parse(readFileSync(await savedFromTrial(page, designer, 'results.json'), 'utf8'))).toEqual(
    JSON.parse(results),
  );
  await sweep.getByLabel('Quantity').selectOption('Facts that are learned');
  await expect(verdict).toContainText('he share of facts that are learned');

  const variant = page.getByRole('region', { name: 'One variant' });
  await variant.getByRole('radio', { name: '32' }).check();
  await variant.getByRole('button', { name: 'Train it again' }).first().click();
  const asked = designer.chart('Ask the model');
  await expect(asked.getByRole('list')).toHaveCount(2);
  const likeliest = (list) => asked.getByRole('list').nth(list).getByRole('listitem').first().locator('.answer-text');
  // The first prompt is that of an edited fact, whose answer the edit has changed.
  await expect(likeliest(1)).not.toHaveText(await likeliest(0).textContent());
  const model = await readZip(await savedFromTrial(page, designer, 'Model'));
  expect(JSON.parse(model['config.json']).hidden_size).toBe(32);

  expect(scratch.run('trial - --csv table.csv', { input: JSON.stringify(design) })).toMatchObject({ status: 0 });
  const table = readFileSync(await savedFromTrial(page, designer, 'Table as CSV'), 'utf8');
  expect(table).toBe(readFileSync(scratch.path('table.csv'), 'utf8'));

  await designer.drop('sweep.json', results);
  await expect(page.getByRole('heading', { name: 'Trial 2: sweep.json' })).toBeVisible();
  await expect(verdict).toHaveText(answer);
  await expectAccessible(page);
});

test('Stop keeps the finished runs and the focus, and ends the workers that are not needed', async ({
  page,
  designer,
}) => {
  await openTrial(page, designer, { ...FACTS, trial: TINY, sweep: { 'trial.steps': [20, 90_000, 100_000] } });
  const verdict = page.getByRole('status', { name: 'Verdict', exact: true });
  await designer.button('Train').click();
  await expect(verdict).toContainText('Not final: 1 of 3 runs finished.');
  await designer.button('Stop').press('Enter');
  await expect(designer.button('Save trial')).toBeFocused();
  await expect(verdict).toContainText('Stopped after 1 of 3 runs.');
  await expect(page.getByRole('region', { name: 'Failed runs' })).toHaveCount(0);
  const { variants } = JSON.parse(readFileSync(await savedFromTrial(page, designer, 'results.json'), 'utf8'));
  expect(variants.map(({ steps }) => steps)).toEqual([20, undefined, undefined]);
  // One new worker stands ready for the next trial.
  await expect.poll(() => page.workers().filter((worker) => worker.url().includes('trial.worker')).length).toBe(1);
});

test('lists a variant that diverges, and keeps the others', async ({ page, designer }) => {
  const trial = { ...TINY, steps: 60, weight_decay: 100 };
  await openTrial(page, designer, {
    vocab_size: 8,
    seq_length: 8,
    trial,
    sweep: { 'trial.learning_rate': [1000, 0.001] },
  });
  await trainTrial(page, designer, 1);
  await expect(page.getByRole('region', { name: 'Failed runs' })).toContainText(
    'with learning rate 1000: Training diverged',
  );
  await expect(page.getByRole('status', { name: 'Verdict', exact: true })).toContainText(
    'This rests on 1 of 2 runs, as 1 failed.',
  );
  await expect(page.getByRole('status', { name: 'Verdict on the variant' })).toContainText('Reached a loss of 2.');
  await page.getByRole('radio', { name: '1000' }).check();
  await expect(page.getByText('No run of this variant has finished.')).toBeVisible();
});

test('the remedy changes the design and trains again, and the two trials are compared', async ({ page, designer }) => {
  const verdict = await openTrial(page, designer, { ...FACTS, edits, trial: { ...TINY, steps: 5 } });
  await trainTrial(page, designer, 1);
  await expect(verdict).toContainText('The edit cannot be judged');
  const tone = await page.getByRole('heading', { name: 'Trial 1' }).getAttribute('data-tone');
  await designer.button('Train for 10 steps').click();
  await expect(page.getByRole('heading', { name: 'Trial 2: steps 10' })).toBeVisible();
  await expect(designer.button('Train')).toBeFocused();
  await expect(designer.field('Steps')).toHaveValue('10');
  const rows = page.getByRole('region', { name: 'Trials compared' }).getByRole('listitem');
  await expect(rows).toHaveText([/^Trial 2: steps 10.*% \(\d+ to \d+%\)$/, /^Trial 1: steps 5.*% \(\d+ to \d+%\)$/]);
  await expect(rows.last()).toHaveAttribute('data-tone', tone);
  await expect(rows.first()).not.toHaveAttribute('data-tone', tone);

  await designer.button(/^Undo/).click();
  await expect(designer.field('Steps')).toHaveValue('5');
  await expect(page.getByText('The design has changed since this trial: steps 10 → 5.')).toBeVisible();
  await designer.button('Trial 1: steps 5').click();
  await expect(page.getByRole('heading', { name: 'Trial 1: steps 5' })).toBeInViewport();
  await expect(page.getByText('The design has changed')).toHaveCount(0);
});
