import { AxeBuilder } from '@axe-core/playwright';
import { expect } from '@playwright/test';

/** Labels of a chart that run out of it or into each other, and a page that scrolls sideways. */
function layoutFaults() {
  const faults = document.documentElement.scrollWidth > innerWidth ? ['the page scrolls sideways'] : [];
  for (const pane of document.querySelectorAll('main, aside')) {
    if (pane.scrollWidth > pane.clientWidth) faults.push(`${pane.ariaLabel} is too wide`);
  }
  for (const card of document.querySelectorAll('.editor-box')) {
    if (card.scrollWidth > card.clientWidth) faults.push(`"${card.textContent.slice(0, 30)}" sticks out of its card`);
  }
  for (const chart of document.querySelectorAll('.chart:has(.recharts-surface)')) {
    const frame = chart.querySelector('.recharts-surface').getBoundingClientRect();
    const labels = [...chart.querySelectorAll('.recharts-cartesian-axis-tick-value, .recharts-label, .axis-title')];
    const boxes = labels.map((label) => label.getBoundingClientRect());
    for (const [place, box] of boxes.entries()) {
      const isClipped = box.left < frame.left - 1 || box.right > frame.right + 1 || box.top < frame.top - 1;
      const overlaps = (other) =>
        other.left < box.right - 1 &&
        box.left < other.right - 1 &&
        other.top < box.bottom - 3 &&
        box.top < other.bottom - 3;
      if (isClipped || boxes.slice(0, place).some(overlaps))
        faults.push(`${chart.ariaLabel}: ${labels[place].textContent}`);
    }
  }
  return faults;
}

/** The page as it is passes axe in both themes, and fits from 390 to 1,920 pixels. */
export async function expectAccessible(page) {
  await page.waitForTimeout(500);
  await expect(page.locator('[aria-busy=true]')).toHaveCount(0);
  for (const [colorScheme, width] of [
    ['light', 1920],
    ['dark', 390],
  ]) {
    await page.emulateMedia({ colorScheme });
    await page.setViewportSize({ width, height: 900 });
    // The sheet of a narrow screen holds the settings. A script opens it, since a dialog or menu may lie over it.
    await page.evaluate(() => document.querySelector('.sheet-handle[aria-expanded=false]')?.click());
    await expect.poll(() => page.evaluate(layoutFaults), { timeout: 5000 }).toEqual([]);
    const { violations } = await new AxeBuilder({ page }).setLegacyMode().options({ iframes: false }).analyze();
    expect(
      violations.flatMap(({ id, nodes }) => nodes.slice(0, 3).map(({ html }) => `${id}: ${html.slice(0, 160)}`)),
    ).toEqual([]);
  }
}
