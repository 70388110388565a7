import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { PRESETS } from '../src/engine/design/presets';
import { expect, test } from './designer';
import { CUSTOM, rowsIn } from './rows';
import { openTrial, TINY } from './trial';

test.beforeEach(async ({ designer, page }) => {
  await page.getByRole('radio', { name: 'Sequences' }).check();
  await designer.preset('Patterns');
});

test('a template is edited as a line, and each kind keeps its own design', async ({ designer, page }) => {
  await designer.preset('Templates');
  await designer.button('Remove Template 2').click();
  await designer.set({ 'Template 1': '7 PATTERN*2', Length: 5 });
  await expect(page.locator('.tokens').first()).toHaveText('7 1 2 7 4');
  await page.getByRole('radio', { name: 'Facts' }).check();
  await expect(designer.figure('Facts').first()).toHaveText('1,200');
  await page.getByRole('radio', { name: 'Sequences' }).check();
  await expect(designer.field('Template 1')).toHaveValue('7 PATTERN*2');
});

test('typed code shows the line of an error, and an endless loop is stopped', async ({ designer, page }) => {
  await designer.preset('Your own code');
  for (const [code, message] of [
    ['function generate() {\n  return null.x;\n}', /line 2, row 0\): TypeError/],
    ['function generate() {\n\n  return [1 2];\n}', /line 3\): SyntaxError/],
    ['function generate() { while (true); }', /5 seconds.*loop/],
  ]) {
    await designer.field('Code').fill(code);
    await expect(page.getByRole('alert').filter({ hasText: message })).toBeVisible();
  }
  await designer.field('Code').fill('() => [4, 2]');
  await expect(page.locator('.tokens').first()).toHaveText('4 2');
});

test("code reaches neither the network nor the page's storage", async ({ designer, page }) => {
  const requests = [];
  const server = createServer((request, response) =>
    response.setHeader('Access-Control-Allow-Origin', '*').end(void requests.push(request.url)),
  );
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const address = `http://127.0.0.1:${server.address().port}`;
  const code = `
    const works = (attempt) => { try { attempt(); return 1; } catch { return 0; } };
    fetch('${address}/fetch').catch(() => {});
    import('${address}/import').catch(() => {});
    const reached = [
      works(() => importScripts('${address}/script')),
      works(() => { const request = new XMLHttpRequest(); request.open('GET', '${address}/xhr', false); request.send(); }),
      works(() => indexedDB.open('x')),
    ];
    function generate() { return reached; }`;
  await designer.open('curious.json', JSON.stringify({ ...CUSTOM, code }));
  await designer.button('Run this code').click();
  await expect(page.locator('.tokens').first()).toHaveText('0 0 0');
  await designer.downloadZip();
  server.close();
  expect(requests).toEqual([]);
});

test('presets have thumbnails from their generators, and a task shows its answers and baselines', async ({
  designer,
  page,
  scratch,
}) => {
  await designer.button(/^Presets/).click();
  const items = page.locator('.preset');
  await expect(items.first()).toBeVisible();
  await expect(items.filter({ has: page.locator('canvas') })).toHaveCount(await items.count());
  await page.getByRole('option', { name: 'Recall, 4 pairs' }).click();
  await expect(designer.figure('Chance accuracy').first()).toHaveText('25%');
  await expect(designer.figure('Lowest loss').first()).toHaveText('0 nats');
  await designer.set({ 'Test rows': 3 });
  await designer.field('Pairs').last().fill('8');

  const files = await designer.downloadZip();
  const { settings } = PRESETS.find(({ name }) => name === 'Recall, 4 pairs');
  const design = { ...settings, num_test: 3, test_overrides: { num_pairs: 8 } };
  writeFileSync(scratch.path('design.json'), JSON.stringify(design));
  expect(files).toEqual(scratch.written('generate design.json'));
  const [{ input_ids, labels }] = rowsIn(files['train.jsonl']);
  const answers = labels.flatMap((label, place) => (label >= 0 ? `${input_ids[place]}[${label}]` : []));
  await expect(page.locator('.tokens').first().locator('[title^=answer]')).toHaveText(answers);

  await designer.field('Generator').selectOption('grammar');
  await expect(designer.chart('Parse tree')).toContainText('A0');
  await expect(designer.field('Length')).toHaveCount(0);
});

test('tests and mixed sizes are added in the form, downloaded, and drawn as a curve', async ({
  page,
  designer,
  scratch,
}) => {
  const parity = { group: 'cyclic', group_degree: 2, word_length: 6, num_train: 40, num_val: 4 };
  const verdict = await openTrial(page, designer, { ...parity, trial: { ...TINY, steps: 5 } });
  await designer.unfold('Tests and mixes');
  for (const [noun, number, length] of [
    ['Test', 1, 4],
    ['Test', 2, 9],
    ['Part', 1, 3],
    ['Part', 2, 5],
  ]) {
    await designer.button(`Add a ${noun.toLowerCase()}`).click();
    await page
      .getByRole('group', { name: `${noun} ${number}` })
      .getByLabel('Elements in a row')
      .fill(String(length));
  }
  await designer.settled();
  const files = await designer.downloadZip();
  expect(files['test_2.jsonl']).toMatch(/^\{"input_ids": \[([01],){9}2\]/);
  expect(files).toEqual(scratch.written(`generate ${await designer.savedFile()}`));
  await designer.button('Train').click();
  await expect(verdict).toContainText(
    /By elements in a row: [\d.]+% \(.*?\) at 4; [\d.]+% \(.*?\) at 9\.Training had 3 to 5\./,
  );
  await expect(designer.chart('Accuracy by elements in a row').getByRole('listitem')).toHaveCount(3);
});

test('a dropped grammar is edited as text, and a cycle is named', async ({ page, designer }) => {
  await designer.drop(
    'grammar.json',
    JSON.stringify({ root: 'S', rules: { S: [['A', 'A']], A: [['1'], ['2', '3']] } }),
  );
  const rules = page.getByRole('textbox', { name: 'Your own rules' });
  await expect(rules).toHaveValue('S -> A A\nA -> 1 | 2 3');
  await rules.fill('S -> A A\nA -> 1 | 2 S');
  await expect(page.getByText('The rules have a cycle: S → A → S.')).toBeVisible();
  await rules.fill('S -> A A\nA -> 1 | 2 7');
  await expect(designer.figure('Vocabulary used').last()).toContainText('of 8');
});

test('code that returns labels is scored on the page, and downloads as the command writes it', async ({
  page,
  designer,
  scratch,
}) => {
  await page.getByRole('radio', { name: 'Sequences' }).check();
  await designer.preset('Your own code');
  await page
    .locator('.cm-content')
    .fill('({ random }) => { const t = random.below(9); return { tokens: [t, 0], labels: [-100, t] }; }');
  await expect(designer.figure('Best shortcut').first()).toHaveText('100%');
  const files = await designer.downloadZip();
  expect(files['val.jsonl']).toMatch(/^\{"input_ids": \[(\d),0\], "labels": \[-100,\1\]\}/);
  expect(files).toEqual(scratch.written(`generate ${await designer.savedFile()} --allow-code`));
});

test("the best shortcut follows a new design's charts, and the last design's is never shown for it", async ({
  page,
  designer,
}) => {
  await page.getByRole('radio', { name: 'Sequences' }).check();
  await designer.preset('Small recall');
  await expect(designer.figure('Best shortcut').first()).toHaveText(/%$/);
  const chance = await designer.figure('Chance accuracy').first().textContent();
  await page.evaluate(() => {
    const textOf = (label) =>
      [...document.querySelectorAll('.figure')]
        .find((tile) => tile.textContent.startsWith(label))
        .querySelector('.figure-value').textContent;
    window.seen = [];
    new MutationObserver(() => window.seen.push(['Chance accuracy', 'Best shortcut'].map(textOf))).observe(
      document.querySelector('.headline'),
      { subtree: true, childList: true, characterData: true },
    );
  });
  await designer.preset('Selective copy');
  await expect(designer.figure('Chance accuracy').first()).not.toHaveText(chance);
  await expect(designer.figure('Best shortcut').first()).toHaveText(/%$/);
  const [, first] = (await page.evaluate(() => window.seen)).find(([shown]) => shown !== chance);
  expect(first).toBe('…');
});
