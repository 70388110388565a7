import { AxeBuilder } from '@axe-core/playwright';
import { PRESETS } from '../src/engine/design/presets';
import { expect, test } from './designer';

const settingsOf = (name) => PRESETS.find((preset) => preset.name === name).settings;
const opening = (settings) => (designer) => designer.open('design.json', JSON.stringify(settings));

const VIEWS = {
  'facts with an edit, and all settings unfolded': async (designer, page) => {
    await opening({ ...settingsOf('Edit'), num_nested_objects: 4 })(designer);
    await expect(designer.notice()).toContainText('Opened');
    await page.locator('details').evaluateAll((all) => {
      for (const details of all) details.open = true;
    });
  },
  'the widest numbers': opening(settingsOf("Behemoth's defaults")),
  'the longest ticks': opening({ ...settingsOf('Recall, 4 pairs'), num_train: 1000 }),
  'a curriculum': opening(settingsOf('Curriculum')),
  'code that awaits consent': opening({ generator: 'custom', code: 'function generate() { return [1]; } // one' }),
  'a comparison, a sweep and a table': async (designer, page) => {
    await opening({ generator: 'grammar', num_train: 300, sweep: { depth: [2, 3] } })(designer);
    await expect(page.getByText('Sweep of 2 variants')).toBeVisible();
    await designer.button('Compare').click();
    await designer.set({ Depth: 3 });
    await designer.button('Options for Parse tree of the first row').click();
    await page.getByRole('menuitem', { name: 'Show as table' }).click();
  },
  'the text view with a problem': async (designer) => {
    await designer.field('JSON').check();
    await designer.field('Design as JSON').fill('{"subjects": 0}');
  },
  'a file of sequences': async (designer, page) => {
    await designer.drop('rows.jsonl', '[1, 2, 3, 4]\n[1, 2, 3, 4]\n[5]\n');
    await expect(page.getByText('Duplicate').first()).toBeVisible();
  },
  'the presets': (designer) => designer.button('Presets').click(),
  'kept designs': async (designer, page) => {
    await designer.button('Designs').click();
    await page.keyboard.type('mine\n');
  },
};

/** Labels of a chart that run out of it or into each other, and a page that scrolls sideways. */
function layoutFaults() {
  const faults = document.documentElement.scrollWidth > innerWidth ? ['the page scrolls sideways'] : [];
  for (const pane of document.querySelectorAll('main, aside')) {
    if (pane.scrollWidth > pane.clientWidth) faults.push(`${pane.ariaLabel} is too wide`);
  }
  for (const chart of document.querySelectorAll('.chart:has(.plot svg)')) {
    const frame = chart.querySelector('.plot svg').getBoundingClientRect();
    const labels = [...chart.querySelectorAll('.recharts-cartesian-axis-tick-value, .recharts-label')];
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

for (const [name, show] of Object.entries(VIEWS)) {
  test(`${name} passes axe in both themes, and fits from 390 to 1,920 pixels`, async ({ designer, page }) => {
    await show(designer, page);
    await page.waitForTimeout(500);
    await expect(page.locator('[aria-busy=true]')).toHaveCount(0);
    for (const [colorScheme, width] of [
      ['light', 1920],
      ['dark', 390],
    ]) {
      await page.emulateMedia({ colorScheme });
      await page.setViewportSize({ width, height: 900 });
      await expect.poll(() => page.evaluate(layoutFaults), { timeout: 5000 }).toEqual([]);
      const { violations } = await new AxeBuilder({ page }).setLegacyMode().options({ iframes: false }).analyze();
      expect(
        violations.flatMap(({ id, nodes }) => nodes.slice(0, 3).map(({ html }) => `${id}: ${html.slice(0, 160)}`)),
      ).toEqual([]);
    }
  });
}

test('Tab reaches every control, and shows where it is', async ({ designer, page }) => {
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
  const controls = page.locator(':is(button, select, summary, input:not([type=radio])):visible:not(:disabled)');
  const missed = () =>
    controls.evaluateAll((all) => all.filter((one) => !window.outlined.has(one)).map(({ outerHTML }) => outerHTML));
  for (let presses = 2 * (await controls.count()); presses > 0; presses--) await page.keyboard.press('Tab');
  expect(await missed()).toEqual([]);
});
