/** The pictures that can be pointed at and dragged. */
import { expectAccessible } from './accessible';
import { expect, test } from './designer';
import { rowsIn } from './rows';

test.beforeEach(({ designer: _, page }) => page.getByRole('radio', { name: 'Sequences' }).check());

test('pointing at an answer marks what decides it, in the picture and in a sample', async ({ designer, page }) => {
  await designer.open(
    'design.json',
    JSON.stringify({ generator: 'associative_recall', num_train: 9, seq_length: 300, power_a: 1 }),
  );
  await expect(designer.figure('Training rows').first()).toHaveText('9');
  const [{ input_ids, labels }] = rowsIn((await designer.downloadZip())['train.jsonl']);
  const last = labels.findLastIndex((label) => label >= 0);
  const [key, value] = [input_ids[last - 1], labels[last]];

  const chart = designer.chart('What decides an answer');
  const strip = chart.locator('.strip');
  const { width } = await strip.boundingBox();
  await strip.hover({ position: { x: (width * (last + 0.5)) / 300, y: 5 }, force: true });
  await expect(chart).toContainText(`The answer is ${value}. The query is the key ${key}`);
  await chart.getByRole('button', { name: 'Next answer' }).click();
  await expect(chart).toContainText(`The answer is ${labels.find((label) => label >= 0)}.`);

  const sample = page.locator('.sample').first();
  await sample.getByRole('button', { name: '300 tokens' }).click();
  await expect(sample.locator('.tokens')).toHaveText(input_ids.join(' '));
  await designer.settled();
  await sample.locator('.explained').last().hover();
  await expect(sample.locator('mark')).toHaveText([`${key} ${value}`, `${key}`]);
  await expectAccessible(page);
});

test('stages are dragged, moved by keys and made equal, and rows in none are counted', async ({ designer, page }) => {
  await designer.preset('Curriculum');
  const [chart, checks] = [designer.chart('Length and entropy'), page.getByRole('region', { name: 'Checks' })];
  const handle = chart.getByRole('slider', { name: 'short: most length' });
  await expect(checks).toContainText('nothing wrong');
  await handle.press('ArrowLeft');
  await handle.press('PageDown');
  await expect(handle).toHaveAttribute('aria-valuenow', '85');
  const lengths = rowsIn((await designer.downloadZip())['train.jsonl']).map(({ input_ids }) => input_ids.length);
  await expect(checks).toContainText(
    `No stage takes ${lengths.filter((length) => length > 85 && length < 97).length} rows of 2,000`,
  );

  await designer.button('Close the summary').click();
  await chart.locator('.region').first().hover();
  await expect(chart.locator('.tip')).toContainText('Nearest row');
  await handle.hover();
  const { x, y } = await handle.boundingBox();
  await page.mouse.down();
  await page.mouse.move(x - 100, y, { steps: 5 });
  await page.mouse.up();
  await expect(handle).toHaveAttribute('aria-valuenow', /^[56]\d$/);
  await designer.button('Undo').click();
  await expect(handle).toHaveAttribute('aria-valuenow', '85');

  await designer.button('Split into equal stages').click();
  await expect(checks).toContainText('nothing wrong');
  await expect(chart.getByRole('listitem')).toHaveText([
    /^short: 6[5-8]\d rows/,
    /^plain: 6[5-8]\d/,
    /^varied: 6[5-8]\d/,
  ]);
});

test('an axis shows every tick that has room, and every name of a bar', async ({ designer }) => {
  await designer.preset('Curriculum');
  const ticksOf = (title) => designer.chart(title).locator('.recharts-cartesian-axis-tick-value');
  await expect(ticksOf('Length and entropy')).toHaveText(['0', '100', '200', '0', '2', '4', '6', '8']);
  const names = ['random', 'noise', 'from Pattern', 'from Hierarchical', 'from Conditional'];
  await expect(ticksOf('Tokens by origin').filter({ hasNotText: '%' })).toHaveText(names);
});

test('a tooltip that has closed leaves nothing behind that could widen a narrow page', async ({ designer, page }) => {
  await designer.preset('Small Dyck');
  const chart = designer.chart('Global coherence');
  await chart.scrollIntoViewIfNeeded();
  await expect(chart).toHaveAttribute('aria-busy', 'false');
  await chart.hover({ position: { x: 450, y: 150 } });
  await expect(chart.locator('.tip')).toBeVisible();
  await page.mouse.move(5, 5);
  await page.setViewportSize({ width: 390, height: 900 });
  await expect(chart.locator('.tip')).toHaveCount(0);
  await expect.poll(() => page.locator('main').evaluate((main) => main.scrollWidth - main.clientWidth)).toBe(0);
});

// The mouse rests at a share of the plot's width and height. Recharts finds the upright bar, and our own code the other.
for (const { title, at, before, after, names } of [
  { title: 'Subjects per object', at: [0.3, 0.5], before: { Objects: 20 }, after: { Objects: 5 }, names: ['5', '1'] },
  {
    title: 'Minority share and other shares',
    at: [0.6, 0.76],
    before: { 'Inverted share': 0 },
    after: { 'Inverted share': 0.25 },
    names: ['Minority', 'Inverted'],
  },
]) {
  test(`the tooltip of "${title}" names the bar that comes under a resting mouse`, async ({ designer }) => {
    await designer.preset('Dissent');
    await designer.set(before);
    const chart = designer.chart(title);
    const name = chart.locator('.tip strong');
    await chart.scrollIntoViewIfNeeded();
    await expect(chart).toHaveAttribute('aria-busy', 'false');
    const { width, height } = await chart.locator('.plot').boundingBox();
    await chart.locator('.plot').hover({ position: { x: at[0] * width, y: at[1] * height } });
    await expect(name).toHaveText(new RegExp(`: ${names[0]}$`));
    await designer.set(after);
    await expect(name).toHaveText(new RegExp(`: ${names[1]}$`));
  });
}
