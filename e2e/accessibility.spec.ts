import { expectAccessible } from './accessible';
import { expect, test } from './designer';

test('the first page passes axe in both themes, and fits from 390 to 1,920 pixels', async ({ designer, page }) => {
  await designer.settled();
  await expectAccessible(page);
});

test('Tab reaches every control, and shows where it is', { tag: '@slow' }, async ({ designer, page }) => {
  await designer.set({ Subjects: 50 });
  await expect(page.locator('[aria-busy=true]')).toHaveCount(0);
  await page.getByLabel('Facts', { exact: true }).focus();
  await page.evaluate(() => {
    window.outlined = new Set();
    addEventListener(
      'focusin',
      ({ target }) =>
        [null, '::after'].some((part) => getComputedStyle(target, part).outlineStyle !== 'none') &&
        window.outlined.add(target),
    );
  });
  // Tab stops once in a group of radio buttons or of tabs, and the arrow keys move within it.
  await page.getByRole('tab', { name: 'Preview' }).focus();
  await page.keyboard.press('ArrowRight');
  await expect(page.getByRole('tab', { name: 'Trial' })).toBeFocused();
  await page.keyboard.press('ArrowLeft');
  await expect(designer.chart('Subjects per object').locator('svg.recharts-surface')).toBeVisible();
  await expect(page.locator('[aria-busy=true]')).toHaveCount(0);
  const controls = page.locator(':is(button, select, summary, input:not([type=radio])):visible:not(:disabled)');
  const missed = () =>
    controls.evaluateAll((all) => all.filter((one) => !window.outlined.has(one)).map(({ outerHTML }) => outerHTML));
  for (let presses = 2 * (await controls.count()); presses > 0; presses--) await page.keyboard.press('Tab');
  expect(await missed()).toEqual([]);
});
