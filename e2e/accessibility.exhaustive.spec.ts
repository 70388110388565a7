import { PRESETS } from '../src/engine/design/presets';
import { expectAccessible } from './accessible';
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
  'a failed preview': async (designer, page) => {
    await opening({ generator: 'custom', code: '() => null.x' })(designer);
    await designer.button('Run this code').click();
    await expect(page.getByText('The preview failed')).toBeVisible();
    await expectAccessible(page);
    await designer.field('Code').fill('() => [4, 2]');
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
    await designer.button('Options for Parse tree of a row').click();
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
  'all statistics of a task': async (designer, page) => {
    await opening({ ...settingsOf('Small Dyck'), num_train: 300 })(designer);
    await expect(designer.notice()).toContainText('Opened');
    await page.getByText('More statistics').click();
    await expect(designer.chart('Top patterns')).toContainText(/\(\d \d\)/);
  },
  'the presets': async (designer, page) => {
    await designer.button(/^Presets/).click();
    await expect(page.getByRole('option', { name: 'Grokking' })).toBeVisible();
  },
  'kept designs': async (designer, page) => {
    await designer.showSavedDesigns();
    await page.keyboard.type('mine\n');
  },
};

for (const [name, show] of Object.entries(VIEWS)) {
  test(`${name} passes axe in both themes, and fits from 390 to 1,920 pixels`, async ({ designer, page }) => {
    await show(designer, page);
    await expectAccessible(page);
  });
}
