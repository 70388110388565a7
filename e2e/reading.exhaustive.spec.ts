import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import AxeBuilder from '@axe-core/playwright';
import { factsOf, workbookOf } from '../src/engine/testing/user-files';
import { expect, test } from './designer';

const dialogOf = (page) => page.getByRole('dialog', { name: /^Facts from/ });
const choose = (place, label, option) => place.getByLabel(label, { exact: true }).selectOption({ label: option });

async function expectAccessible(page) {
  for (const [colorScheme, width] of [
    ['dark', 390],
    ['light', 1440],
  ]) {
    await page.emulateMedia({ colorScheme });
    await page.setViewportSize({ width, height: 900 });
    const { violations } = await new AxeBuilder({ page }).setLegacyMode().options({ iframes: false }).analyze();
    expect(violations.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html}`))).toEqual([]);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBeLessThanOrEqual(width);
  }
}

test('a table shows how it was read before it replaces the design, and gives what the command gives', async ({
  designer,
  page,
  scratch,
}) => {
  const table = '# mills, 2024\n,name,site,age\n0,ash,hill,30\n1,elm,NA,12\n';
  const before = await designer.saved();
  const dialog = dialogOf(page);
  await designer.drop('mills.csv', table);
  await expect(dialog.getByRole('status')).toContainText('3 facts of 2 subjects and 2 relationships');
  await expect(dialog.getByLabel('Role of column 1')).toHaveValue('skip');
  await expect(dialog.getByRole('row').last().getByRole('cell')).toHaveText(['1', 'elm', 'NA', '12']);
  await expect(dialog.getByRole('listitem')).toHaveText([/an index/, /1 comment line/, /1 missing cell marked "NA"/]);
  await expectAccessible(page);
  await page.keyboard.press('Escape');
  await expect(dialog).toHaveCount(0);
  expect(await designer.saved()).toEqual(before);

  await designer.open('mills.csv.gz', gzipSync(table));
  await choose(dialog, 'NA, null and the like', 'labels');
  await choose(dialog, 'Role of age', 'skip');
  await expect(dialog.getByRole('status')).toContainText('2 facts of 2 subjects and 1 relationship');
  await designer.button('Use these facts').click();
  await expect(designer.figure('Facts').first()).toHaveText('2');
  await expect(page.locator('.sentence').first()).not.toContainText('SS');
  scratch.run('facts --table - --keep-na --columns age=skip -n 1 --output-dir a', { input: table });
  const written = JSON.parse(readFileSync(scratch.path('a/design.json'), 'utf8'));
  expect((await designer.saved()).stored_graph).toEqual(written.stored_graph);
  await designer.button('Undo').click();
  expect(await designer.saved()).toEqual(before);
});

test('where the evidence is split, the page asks with its own controls', async ({ designer, page }) => {
  const dialog = dialogOf(page);
  await designer.drop('train.txt', 'oak owner guild\nash site hill\nash site dale\nelm site dale\n');
  await expect(dialog.getByRole('alert')).toHaveText(
    'Row 1 could be a header or a row of facts. Say what the first row is.',
  );
  await expect(designer.button('Use these facts')).toBeDisabled();
  await choose(dialog, 'First row', 'data');
  await expect(dialog.getByRole('alert')).toContainText('1 pair of subject and relationship has several');
  await choose(dialog, 'Role of column 3', 'subject');
  await expect(dialog.getByLabel('Role of column 1')).toHaveValue('object');
  await choose(dialog, 'Several objects', 'drop them all');
  await designer.button('Use these facts').click();
  await expect(designer.figure('Facts').first()).toHaveText('2');
  expect(factsOf((await designer.saved()).stored_graph)).toEqual(['guild|owner|oak', 'hill|site|ash']);
});

test('a workbook offers its sheets, and a format that is not read is named', async ({ designer, page }) => {
  const rows = Array.from({ length: 9000 }, (_, row) => [`mill ${row}`, row % 7]);
  await designer.open(
    'mills.xlsx',
    await workbookOf({
      Old: [
        ['name', 'site'],
        ['ash', 'hill'],
      ],
      New: [['name', 'age'], ...rows],
    }),
  );
  await choose(dialogOf(page), 'Sheet or list', 'New');
  await expect(dialogOf(page).getByRole('status')).toContainText('9,000 facts');
  await designer.button('Cancel').click();
  await designer.drop('mills.ttl', '@prefix m: <u:> .\nm:a m:b m:c .');
  await expect(designer.notice()).toContainText('The file is Turtle');
});

test('a sparse graph shows the facts that each subject has, and downloads', async ({ designer, page }) => {
  const lines = Array.from({ length: 600 }, (_, fact) => `/m/s${fact % 200}\t/mill/rel_${fact % 237}\t/m/o${fact}`);
  await designer.switchToNumberedWords();
  await designer.open('train.txt', lines.join('\n'));
  await designer.button('Use these facts').click();
  await expect(page.locator('.graph-table tbody tr').first()).toContainText(/o0.*rel_163 \/m\/o400.*rel_200 \/m\/o200/);
  await expect(page.getByRole('region', { name: 'Neighbourhood' })).toContainText('3 facts');
  expect((await designer.downloadZip())['validations/sro.txt'].split('\n')).toHaveLength(600);
});

test('the choices for a file of sequences are controls', async ({ designer, page }) => {
  const pane = page.getByRole('complementary');
  const rows = page.getByRole('region', { name: 'First rows' }).locator('.tokens');
  await designer.drop('rows.csv', '0,1,2\n5,6,9\n7,4,4\n');
  await expect(page.getByRole('main').getByRole('alert')).toContainText('could be a header or a sequence');
  await choose(pane, 'First row', 'header');
  await expect(rows).toHaveText(['5 6 9', '7 4 4']);
  await choose(pane, 'Role of 0', 'skip');
  await designer.field('Pad token').fill('4');
  await expect(rows).toHaveText(['6 9', '']);
  await designer.settled();
  await expectAccessible(page);

  await designer.drop('train.bin', Buffer.from(Uint16Array.of(5, 6, 900, 7, 8, 900).buffer));
  await expect(page.getByRole('main').getByRole('alert')).toContainText('Give a row length, an end token');
  await designer.field('Row length').fill('2');
  await expect(rows).toHaveText(['5 6', '900 7', '8 900']);
  await designer.field('End token').fill('900');
  await expect(rows).toHaveText(['5 6 900', '7 8 900']);
  await expect(designer.field('Row length')).toHaveValue('');

  await designer.drop('ids.tsv', '7\t1\t9\n7\t2\t8\n5\t1\t9\n');
  await designer.button('Read as a table of facts').click();
  await expect(dialogOf(page).getByRole('status')).toContainText('3 facts of 2 subjects');
});

test("a bundle's rows can be analyzed in each format, and a padded array with its lengths", async ({
  designer,
  page,
  scratch,
}) => {
  const line =
    'sequences --num-train 50 --seq-length 20 --length-variation 0.8 --formats text,jsonl,npy,bin,pt,parquet,litdata';
  const files = scratch.written(line);
  const tokens = String(JSON.parse(files['manifest.json']).counts.train_tokens);
  const checks = page.getByRole('region', { name: 'Checks' });
  scratch.run(`${line} --zip ours.zip --compress`);
  await designer.open('ours.zip', readFileSync(scratch.path('ours.zip')));
  await designer.button('Analyze its rows').click();
  for (const [format, said] of Object.entries({
    npy: 'NumPy',
    pt: 'PyTorch',
    parquet: 'Parquet',
    bin: 'bare uint16',
    litdata: 'litData',
  })) {
    await choose(page.getByRole('complementary'), 'Format', format);
    await expect(checks).toContainText(said);
    await expect(designer.figure('Tokens').first()).toHaveText(tokens);
  }

  await designer.open('train.npy', Buffer.from(files['train.npy'], 'latin1'));
  await expect(checks).toContainText('Token 0 looks like padding');
  const [chooser] = await Promise.all([page.waitForEvent('filechooser'), designer.button('Add lengths').click()]);
  await chooser.setFiles({
    name: 'train_lengths.npy',
    mimeType: '',
    buffer: Buffer.from(files['train_lengths.npy'], 'latin1'),
  });
  await expect(designer.figure('Tokens').first()).toHaveText(tokens);
  await expect(checks).not.toContainText('looks like padding');
});

test('a gzip file of several members is read whole, and the page asks what an object of objects holds', async ({
  designer,
  page,
}) => {
  const table = JSON.stringify({ ash: { site: 'hill', age: 30 }, elm: { site: 'dale' }, oak: { age: 9 } });
  await designer.drop('mills.json.gz', Buffer.concat([gzipSync(table.slice(0, 20)), gzipSync(table.slice(20))]));
  const dialog = dialogOf(page);
  await expect(dialog.getByRole('alert')).toContainText(
    'could name the rows or the columns. Say what the outer keys name.',
  );
  await choose(dialog, 'Outer keys name', 'rows');
  await expect(dialog.getByRole('status')).toContainText('4 facts of 3 subjects and 2 relationships');
});

test("the zip of a table's facts is named after the table, also after a reload", async ({ designer, page }) => {
  const zipName = async () => {
    const [download] = await Promise.all([page.waitForEvent('download'), designer.button(/^Download/).click()]);
    return download.suggestedFilename();
  };
  await designer.drop('mills.csv', 'name,site,age\nash,hill,30\nelm,dale,12\n');
  await designer.button('Use these facts').click();
  await designer.set({ Repeats: 3 });
  await page.reload();
  expect(await zipName()).toMatch(/^mills_english_.*s2_r2_o2_n3_i0_m0\.zip$/);
  await designer.button('Use random facts instead').click();
  expect(await zipName()).toMatch(/^english_/);
});
