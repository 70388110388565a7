import { expect, test } from './designer';
import { openTrial, TINY } from './trial';

test('offers a scaled-down copy of a design that is too large', async ({ page, designer }) => {
  await openTrial(page, designer, { kind: 'facts' });
  const note = page.getByRole('region', { name: 'Too large' });
  await expect(note).toContainText(/Training would take about [\d.]+ h/);
  await expect(note.getByRole('listitem').first()).toHaveText('Subjects: 100,000 → 200');
  await designer.button('Open the scaled-down copy').click();
  await expect(designer.field('Subjects')).toHaveValue('200');
  await expect(note).toHaveCount(0);
});

test('ends in a message when the loss diverges, and trains again after it', async ({ page, designer }) => {
  const trial = { ...TINY, steps: 60, learning_rate: 1000, weight_decay: 100 };
  const verdict = await openTrial(page, designer, { vocab_size: 8, seq_length: 8, trial });
  await designer.button('Train').click();
  await expect(page.getByText(/The trial ended: Training diverged/)).toBeVisible();
  await designer.set({ 'Learning rate': 0.01, 'Weight decay': 0 });
  await designer.button('Train').click();
  await expect(verdict).toContainText('The lowest possible is 2.08.');
});

test('trains on custom code only once it is agreed to', async ({ page, designer }) => {
  const code = '({ random }) => { const first = random.below(4); return [first, first + 1, first + 2]; }';
  const design = { code, vocab_size: 6, seq_length: 3, num_train: 200, num_val: 20, trial: { ...TINY, steps: 80 } };
  const verdict = await openTrial(page, designer, design);
  await expect(designer.button('Train')).toBeDisabled();
  await page.locator('.consent').getByRole('button').click();
  await designer.button('Train').click();
  await expect(verdict).toContainText(/It predicts 100% \(\d+ to 100%\) of the tokens/);
});

test("plots a trial's result for each variant of a sweep", async ({ page, designer }) => {
  const design = { seq_length: 8, num_val: 200, sweep: { vocab_size: [2, 8] }, trial: { ...TINY, steps: 40 } };
  await openTrial(page, designer, design);
  await designer.button('Train').click();
  await expect(designer.button('Save trial')).toBeVisible();
  const sweep = page.getByRole('region', { name: 'Sweep' });
  await sweep.getByLabel('Quantity').selectOption('Loss, in nats');
  await sweep.getByRole('button', { name: /^Options/ }).click();
  await page.getByRole('menuitem', { name: 'Show as table' }).click();
  await expect(sweep.getByRole('row')).toHaveText([/^Vocab/, /^20\.(69|70)/, /^82\.(07|08|09)/]);
});

test('the first preset of each kind is learned, and the Edit preset takes its edit', async ({ page, designer }) => {
  test.slow();
  const verdict = page.getByRole('status', { name: 'Verdict' });
  const trained = async () => {
    await designer.button('Train').click();
    await expect(designer.button('Stop')).toBeVisible();
    await expect(designer.button('Save trial')).toBeVisible({ timeout: 200_000 });
  };
  await page.getByRole('tab', { name: 'Trial' }).click();
  await trained();
  await expect(verdict).toContainText(/Learned (9[5-9]|100)[\d.]*% \(.*?\) of the facts/);
  await designer.preset('Edit');
  await designer.set({ Runs: 1 });
  await trained();
  await expect(page.getByRole('region', { name: 'The edit' })).toContainText(/The edit took.*?new answer: 100% /);
  await page.getByLabel('Sequences', { exact: true }).check();
  await trained();
  await expect(verdict).toContainText(/Gave (9[5-9]|100)[\d.]*% \(.*?\) of the answers/);
});
