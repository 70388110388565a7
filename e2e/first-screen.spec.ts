/** What the preview shows without a click or a scroll, at 1,440 by 900 pixels and with the welcome above it. */
import { expect, test } from './designer';

async function expectWholeChart(page, message) {
  await expect(page.getByRole('region', { name: 'Welcome' })).toBeInViewport({ ratio: 1 });
  const chart = page.locator('.chart:has(.plot :is(svg, canvas))').first();
  await expect(chart, message).toHaveAttribute('aria-busy', 'false');
  await expect(chart, message).toBeInViewport({ ratio: 1 });
}

const STATISTICS = {
  Facts: ['Subjects per object', 'Tokens by role', 'Token frequency by rank', 'Local coherence', 'Global coherence'],
  Sequences: ['Token frequency by ID', 'Token frequency by rank', 'Local coherence', 'Global coherence'],
};

test('a first visit shows a whole chart for each kind, and folds none of the main statistics', async ({
  designer,
  page,
}) => {
  for (const [kind, titles] of Object.entries(STATISTICS)) {
    await page.getByLabel(kind, { exact: true }).check();
    await designer.settled();
    await expectWholeChart(page, kind);
    await expect(page.getByRole('main').locator('details[open]')).toHaveCount(0);
    for (const title of titles) await expect(designer.chart(title)).toBeVisible();
  }
});

test('the presets with the tallest first charts, and a sweep, have a whole one too', { tag: '@slow' }, async ({
  designer,
  page,
}) => {
  for (const name of ['Edit', "Behemoth's defaults", 'When does an edit ripple?', 'Curriculum', 'Grammar']) {
    await designer.preset(name);
    await expectWholeChart(page, name);
  }
});

test('the help of a setting stands clear of a field that has no slider', async ({ designer }) => {
  await designer.preset('Edit');
  for (const label of ['Repeats of each', 'Relationship']) {
    const gap = await designer.field(label).evaluate((field) => {
      const help = field.closest('.setting').querySelector('.hint');
      return help.getBoundingClientRect().top - field.getBoundingClientRect().bottom;
    });
    expect(gap, label).toBeGreaterThanOrEqual(4);
  }
});
