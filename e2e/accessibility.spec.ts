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

test('the first Tab offers to skip to the preview, and a button that goes away passes the focus on', async ({
  designer,
  page,
}) => {
  await page.keyboard.press('Tab');
  await expect(page.getByRole('link', { name: 'Skip to the preview' })).toBeFocused();
  await page.keyboard.press('Enter');
  await page.keyboard.press('Tab');
  await expect(designer.button('Hide the welcome for good')).toBeFocused();
  await page.keyboard.press('Enter');
  await expect(page.getByRole('main')).toBeFocused();

  await designer.set({ Subjects: 50 });
  await designer.button('Undo').press('Enter');
  await expect(designer.button('Undo')).toBeDisabled();
  await expect(designer.button('Undo')).toBeFocused();
});

test('every tool of the top bar shows its name on a phone', async ({ designer, page }) => {
  await page.setViewportSize({ width: 360, height: 740 });
  for (const name of ['Open', 'Save design', 'Share', 'Compare', 'Undo', 'Redo', 'Help']) {
    await expect(designer.button(name)).toBeInViewport({ ratio: 1 });
    // A name that is only for screen readers is clipped away, so that no point of the page hits it.
    const isShown = await page
      .getByRole('banner')
      .getByText(name, { exact: true })
      .evaluate((label) => {
        const { right, bottom } = label.getBoundingClientRect();
        return label.clientWidth > 20 && label.contains(document.elementFromPoint(right - 8, bottom - 6));
      });
    expect(isShown, name).toBe(true);
  }
});
