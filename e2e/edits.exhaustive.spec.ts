import { readFileSync } from 'node:fs';
import { writeTree } from '../src/cli/testing/command';
import { behemothDataset } from '../src/engine/testing/behemoth-dataset';
import { expect, test } from './designer';

test("Behemoth's dataset opens, takes an edit, and the downloaded probes agree with its graph", async ({
  designer,
  page,
  scratch,
}) => {
  const { files, answers } = behemothDataset();
  writeTree(scratch.path('theirs'), files);
  await designer.openFolder(scratch.path('theirs'));
  await expect(designer.figure('Vocabulary').first()).toHaveText('400');
  await expect(designer.chart('Objects per nested object')).toBeVisible();

  await designer.unfold('Edits');
  await designer.button('Add an edit').click();
  await designer.field('Facts to change').fill('99');
  const objectsInUse = new Set(
    [...answers].filter(([prompt]) => prompt.includes('RR 0159')).map(([, answer]) => answer),
  );
  await expect(designer.field('Facts to change')).toHaveAccessibleDescription(
    new RegExp(`at most ${objectsInUse.size}\\.`),
  );
  await designer.field('Relationship').selectOption('relationship 1');
  await designer.set({ 'Facts to change': 3 });
  await expect(designer.chart('Edited facts').locator('tbody tr')).toHaveCount(3);
  await expect(designer.chart('Change and ripples').locator('[data-state]')).toHaveText([
    /object \d+ → \d+/,
    /nested \d → \d/,
  ]);

  const zip = await designer.downloadZip();
  const probes = (group) =>
    zip[`ftremapping_rel1_3overrides_250overriderepeats/ft_validations/${group}_sro.txt`]
      .trimEnd()
      .split('\n')
      .map((line) => line.split('\t'));
  const shownAfter = await designer.chart('Edited facts').locator('td:last-child').allTextContents();
  expect(probes('edited').map(([, answer]) => `object ${Number(answer) - 173}`)).toEqual(shownAfter);
  for (const [prompt, answer] of probes('edited')) expect([undefined, answer]).not.toContain(answers.get(prompt));
  const trained = zip['ftremapping_rel1_3overrides_250overriderepeats/finetuning_data/train.jsonl'];
  const labels = {
    with_same_value: 'Facts that share an edited object',
    with_same_rel: 'Other facts of the relationship',
    reg_data: 'Unrelated facts',
    same_edges_diff_rel: 'Other facts of the edited subjects',
  };
  for (const [group, label] of Object.entries(labels)) {
    expect(
      probes(group).filter(([prompt, answer]) => answers.get(prompt) !== answer || trained.includes(`"${prompt}"`)),
    ).toEqual([]);
    await expect(page.getByRole('row', { name: label }).locator('td').nth(1)).toHaveText(
      probes(group).length.toLocaleString('en-US'),
    );
  }
});

test('a zip of ours opens as its design, and one that is no dataset names what it lacks', async ({
  designer,
  page,
  scratch,
}) => {
  scratch.run('facts -s 77 -n 1 --edits [{"single_ft_value":true}] --zip ours.zip');
  await designer.drop('ours.zip', readFileSync(scratch.path('ours.zip')));
  await expect(designer.field('Subjects')).toHaveValue('77');
  await expect(designer.field('Forget the relationship')).toBeChecked();
  await expect(designer.chart('Probe groups')).toContainText('Edited facts');
  await designer.drop('cut.zip', readFileSync(scratch.path('ours.zip')).subarray(0, 999));
  await expect(page.getByRole('alert')).toContainText('cut short');
});

test("a table's labels appear in the gloss and the table, as text", async ({ designer, page }) => {
  await designer.switchToNumberedWords();
  await designer.drop('people.csv', 'name,<i>city</i>\n<img src=x>,Rome\nBo,Oslo\n');
  await expect(page.getByRole('dialog')).toContainText('<img src=x>');
  await expect(page.getByRole('dialog').locator('img, i')).toHaveCount(0);
  await designer.button('Use these facts').click();
  await expect(designer.figure('Facts').first()).toHaveText('2');
  for (const label of ['<img src=x>', '<i>city</i>', 'Rome'])
    await expect(page.locator(`.sentence [data-gloss="${label}"]`).first()).toBeVisible();
  await expect(page.locator('.graph-table tr').last()).toHaveText('BoOslo');
  await expect(page.getByRole('main').locator('img, i')).toHaveCount(0);
});
