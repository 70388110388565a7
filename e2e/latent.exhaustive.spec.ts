import { expectAccessible } from './accessible';
import { expect, test } from './designer';
import { openTrial } from './trial';

test.setTimeout(600_000);
const TRAINED = { timeout: 400_000 };

test('the preset shows the latent fixing the place, beside a plain model', async ({ page, designer }) => {
  await page.getByRole('radio', { name: 'Sequences' }).check();
  await designer.preset('What does the latent decide?');
  await expect(designer.chart('Free bits')).toBeAttached();
  await page.getByRole('tab', { name: 'Trial' }).click();
  await designer.set({ Runs: 1 });
  await designer.button('Train').click();
  const latent = page.getByRole('region', { name: 'The latent', exact: true });
  await designer.chart('KL and its free bits').scrollIntoViewIfNeeded();
  await expect(designer.chart('KL and its free bits').locator('path.mark')).toHaveCount(3, TRAINED);
  await expect(designer.button('Save trial')).toBeVisible(TRAINED);
  await expect(latent).toContainText(
    /agree on the target's place [5-9]\d% of the time\. With a latent each, they agree 1?\d%/,
    TRAINED,
  );
  await expect(latent.getByRole('status', { name: 'Warning' })).toHaveCount(0);
  for (const title of ['One latent for a group', 'A latent for each sample'])
    await expect(designer.chart(title).getByRole('row')).toHaveCount(12);
  await expectAccessible(page);

  await designer.button('Train the plain model').click();
  const rows = designer.chart('Against the plain model').getByRole('row');
  await expect(rows).toHaveText(
    [/^Trial/, /^Trial 1: model Free Transformer.*(\d\.\d{3}){2}\d+%$/, /^Trial 2: model Transformer–0\.\d{3}\d+%$/],
    TRAINED,
  );
  await expect(designer.button('Train the plain model')).toHaveCount(0, TRAINED);
  await expect(designer.button('Save trial')).toBeVisible(TRAINED);
  await expect(page.getByText('The design has changed since this trial')).toHaveCount(0);
  await expectAccessible(page);
});

test('shows the settings that apply, a chart for each term, and a collapse', async ({ page, designer }) => {
  const noFreeBits = { initial_weight: 10, final_weight: 10, initial_bits: 0, final_bits: 0 };
  const trial = { layers: 1, width: 8, heads: 1, steps: 60, batch_size: 8, learning_rate: 0.02 };
  await openTrial(page, designer, {
    vocab_size: 500,
    seq_length: 40,
    num_train: 100,
    num_val: 20,
    ...noFreeBits,
    trial,
  });
  const settings = page.getByRole('complementary');
  await expect(designer.field('Steps')).toBeVisible();
  await expect(designer.field('Latent bits')).toHaveCount(0);
  await settings.getByText('Free Transformer', { exact: true }).click();
  await expect(designer.field('Injection levels')).toHaveCount(0);
  await settings.getByText('Multi level', { exact: true }).click();
  await designer.set({ 'Adversarial weight': 0.1, 'Sparsity weight': 0.01, 'Diversity weight': 0.01 });
  await designer.set({ 'Injection levels': 2, "Discriminator's rate": 0.01 });
  await designer.button('Train').click();
  await expect(page.getByRole('status', { name: 'Warning' })).toContainText(
    /The latent has collapsed.*“Last free bits”/,
    TRAINED,
  );
  for (const title of ['Losses on the plans', 'Adversarial losses']) {
    await designer.chart(title).scrollIntoViewIfNeeded();
    await expect(designer.chart(title).locator('path.mark')).toHaveCount(2);
  }
  await expectAccessible(page);
});

test('refuses facts, and says why', async ({ page, designer }) => {
  await openTrial(page, designer, { subjects: 9, repeats: 2, trial: { model: 'free_transformer' } });
  await expect(page.getByRole('region', { name: 'Too large' })).toContainText('Use “Transformer” for facts.');
  await expect(designer.button('Train')).toBeDisabled();
});
