/** How the page explains itself. */
import { expectAccessible } from './accessible';
import { expect, test } from './designer';

test('the welcome leads to a trained and edited model, and stays away once it is dismissed', async ({
  designer,
  page,
}) => {
  test.setTimeout(400_000);
  await designer.button(/^Edit a fact/).click();
  const verdict = page.getByRole('status', { name: 'Verdict', exact: true });
  await expect(verdict).toContainText('Not final', { timeout: 110_000 });
  await expect(designer.button('Save trial')).toBeVisible({ timeout: 360_000 });
  await expect(verdict).toContainText(
    /facts that follow the edit is higher with .*strength 1 than with .*strength 0\.5\./,
  );
  await expect(verdict).not.toContainText('Not final');
  await expect(page.getByRole('region', { name: 'The edit' })).toContainText('The edit took');
  await designer.button('Hide the welcome for good').click();
  await page.reload();
  await designer.settled();
  await expect(page.getByRole('region', { name: 'Welcome' })).toHaveCount(0);
});

test('the other ways in start a trial of recall, and open a file', async ({ designer, page }) => {
  await designer.button(/^Test a model's recall/).click();
  await expect(designer.field('Generator')).toHaveValue('associative_recall');
  await designer.button('Stop').click();
  const [chooser] = await Promise.all([page.waitForEvent('filechooser'), designer.button(/^Drop your own/).click()]);
  await chooser.setFiles({ name: 'rows.jsonl', mimeType: 'text/plain', buffer: Buffer.from('[7, 8, 9]\n[5]\n') });
  await expect(page.locator('.tokens')).toHaveText(['7 8 9', '5']);
});

test('Help offers the page for what is on screen, and its links stay inside', async ({ designer, page }) => {
  await designer.preset('Unlearning');
  await designer.button('Help').click();
  const manual = page.getByRole('dialog', { name: 'Help' });
  await expect(manual.locator('pre, code')).toHaveCount(0);
  await expectAccessible(page);
  await page.setViewportSize({ width: 1440, height: 900 });
  await manual.getByRole('region', { name: 'About what is on screen' }).getByRole('link').first().click();
  await expect(manual.getByRole('heading', { level: 1 })).toHaveText('Edits');
  await manual.getByRole('link', { name: 'chance' }).click();
  await expect(manual.getByRole('heading', { name: 'Statistics' })).toBeInViewport();
  await manual.getByRole('button', { name: 'The designer' }).click();
  await expect
    .poll(() =>
      manual
        .getByRole('img')
        .first()
        .evaluate((image) => image.naturalWidth),
    )
    .toBeGreaterThan(0);
  await expectAccessible(page);
  await page.keyboard.press('Escape');
  await expect(designer.button('Help')).toBeFocused();
});

test('a download is followed by what the zip holds, and the commands of its card', async ({ designer, page }) => {
  await designer.preset('Edit');
  const files = await designer.downloadZip();
  const summary = page.getByRole('region', { name: 'Your download' });
  await expect(summary.getByRole('row', { name: /fine-tuning set/ })).toContainText('ftremapping_');
  const blocks = [/^python tune\.py.*train\.jsonl/s, /^litgpt pretrain.*finetune_full/s];
  for (const [place, expected] of blocks.entries()) {
    const button = summary.getByRole('button', { name: 'Copy the code' }).nth(place);
    await button.click();
    await expect(button).toHaveText('Copied');
    const commands = await page.evaluate(() => navigator.clipboard.readText());
    expect(commands).toMatch(expected);
    expect(files['README.md']).toContain(commands);
  }
  await expectAccessible(page);
});

for (const width of [390, 820]) {
  test(`at ${width} pixels the preview stays on screen beside the settings, and so does each definition`, async ({
    designer,
    page,
  }) => {
    await page.setViewportSize({ width, height: 844 });
    const facts = designer.figure('Facts').first();
    await expect(facts).toBeInViewport({ ratio: 1 });
    await expect(designer.field('Subjects')).toBeHidden();
    const terms = await page.locator('.term').all();
    expect(terms).not.toEqual([]);
    for (const term of terms) {
      await term.focus();
      await expect(page.getByRole('tooltip')).toBeInViewport({ ratio: 1 });
    }
    await designer.button('Settings').click();
    await designer.set({ Subjects: 50 });
    await expect(facts).toHaveText('200');
    await expect(facts).toBeInViewport({ ratio: 1 });
  });
}

test('a part that cannot be fetched is named, and the rest of the page goes on', async ({ designer, page }) => {
  await page.route(/Manual-.*\.js/, (route) => route.abort());
  await designer.button('Help').click();
  await expect(designer.notice()).toContainText('could not be shown');
  await designer.set({ Subjects: 50 });
  await expect(designer.figure('Facts').first()).toHaveText('200');
});
