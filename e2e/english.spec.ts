import { expectAccessible } from './accessible';
import { expect, test } from './designer';
import { openTrial, TINY } from './trial';

test('a phrase is corrected beside its problem, and reaches the download', async ({ designer, page }) => {
  await expect(designer.field('English')).toBeChecked();
  await expect(designer.field('Inverted share')).toHaveCount(0);
  await designer.unfold('Phrases');
  await designer.field('Relationship to word').selectOption('employer');
  const phrase = designer.field('Statement 2');
  await phrase.fill('{subject} toils <b>all day</b>.');
  await expect(phrase).toHaveAccessibleDescription(/has no \{object\}/);
  await expect(designer.button(/^Download/)).toBeDisabled();
  await phrase.fill(`{subject} toils ${'on and '.repeat(50)}on at {object}.`);
  await expect(phrase).toHaveAccessibleDescription(/longer than 300 characters/);

  await designer.field('Statement 2').fill('{subject} toils <b>all day</b> at {object}.');
  await designer.settled();
  const row = page.getByRole('region', { name: 'Objects of each subject' }).locator('tbody tr').first();
  const [subject, , employer] = await row.locator('th, td').allTextContents();
  expect(subject).toMatch(/^[A-Z][a-z]+ [A-Z][a-z]+$/);
  await expect(designer.chart('Example')).toHaveText(`${subject} toils <b>all day</b> at ${employer}.`);

  const corpus = (await designer.downloadZip())['data/full_text_0.txt'];
  expect(corpus).toContain(' toils <b>all day</b> at ');
  expect(corpus.startsWith((await page.locator('.sentence').allTextContents()).join(''))).toBe(true);

  await designer.button('Use the built-in ones').click();
  expect((await designer.saved()).phrases ?? {}).toEqual({});
});

test('biographies are paragraphs, and phrases out of view can be fixed', { tag: '@slow' }, async ({
  designer,
  page,
}) => {
  const phrases = { street: { questions: ['Where does {subject} sleep?'] } };
  const design = { language: 'english', subjects: 200, relationships: 4, objects: 8, repeats: 4, pronouns: true };
  await designer.open('design.json', JSON.stringify({ ...design, phrases, edits: [{ teach_questions_frac: 0.5 }] }));
  await expect(designer.field('Teach questions')).toHaveValue('0.5');
  await expect(designer.chart('Taught questions')).toContainText('400');
  await expect(designer.chart('Training rows')).toContainText('?');
  await expect(designer.figure('Tokens').last()).toContainText('word tokenizer');
  const paragraph = page.getByRole('region', { name: 'Sentences' }).getByRole('listitem').first();
  await expect(paragraph.locator('[data-tone=subject]')).toHaveText([/\w \w/, ...Array(3).fill(/^(s?he|him|her)$/i)]);
  await expect(page.getByText('Held out: only probes have these')).toBeVisible();
  await expectAccessible(page);

  await designer.button('Add a statement').click();
  await expect(designer.field('Statement 13')).toBeFocused();
  await expect(designer.chart('Example')).toContainText('the birthplace is given as');
  await page.getByLabel('Show relationship').selectOption('employer');
  await expect(designer.chart('Subjects per object, employer')).toBeVisible();

  await designer.field('Relationships').fill('3');
  await expect(page.getByRole('complementary').getByRole('alert')).toContainText('"street" is no relationship');
  await designer.button('Remove its phrases').click();
  await expect(designer.button(/^Download/)).toBeEnabled();
});

test("an edit's relationship, the correlated pair and a trial's answers have names", { tag: '@slow' }, async ({
  designer,
  page,
}) => {
  await designer.preset('Edit');
  // The chart of the pair names up to 20 objects, and puts more than that in bins.
  await designer.set({ Objects: 20 });
  const row = page.getByRole('region', { name: 'Objects of each subject' }).locator('tbody tr').first();
  for (const name of (await row.locator('td').allTextContents()).slice(0, 2))
    await expect(designer.chart('Correlated pair')).toContainText(name);
  await designer.field('Matching pairs only').uncheck();
  await designer.field('Relationship').selectOption('street');
  await expect(designer.chart('Edited facts').locator('[data-tone=relationship]')).toHaveText(Array(20).fill('street'));
  expect((await designer.saved()).edits).toMatchObject([{ relationship_ordinal: 3 }]);

  const design = { language: 'english', subjects: 20, relationships: 1, objects: 4, repeats: 5, shuffle: true };
  await openTrial(page, designer, {
    ...design,
    edits: [{ num_repeats_per_override: 5 }],
    trial: { ...TINY, steps: 20 },
  });
  await designer.button('Train').click();
  await expect(designer.chart('Groups of facts')).toContainText('has never met some words');
  await expect(designer.chart('Accuracy: facts, in held-out wordings')).toContainText('has never met some words');
  const answer = designer.chart("The model's answers").locator('tbody tr').first();
  await expect(answer.locator('td').first().locator('[data-tone=subject]')).toHaveText([
    /^[A-Z][a-z]+$/,
    /^[A-Z][a-z]+$/,
  ]);
  await expect(answer.locator('td').nth(1)).toHaveText(/^[A-Z][a-z]+$/);
});

test("a table's column that reads badly is renamed in every sentence", { tag: '@slow' }, async ({ designer, page }) => {
  await designer.drop('mills.csv', 'Name,Founded,Region\nAlder Mill,1921,north\nBirch Mill,1888,south\n');
  await designer.button('Use these facts').click();
  await expect(page.getByRole('complementary')).toContainText('The facts come from your table.');
  await designer.button('Reword the sentences').click();
  const name = designer.field('Call it');
  await expect(name).toBeInViewport({ ratio: 1 });
  await name.fill('Region');
  await expect(page.getByRole('complementary').getByRole('alert')).toContainText('have the same words');
  await name.fill('');
  await expect(page.getByRole('complementary').getByRole('alert')).toHaveText('A relationship needs a name.');
  await name.pressSequentially('founding year');
  await expect(designer.chart('Example')).toHaveText('The founding year of Alder Mill is 1921.');
  const corpus = (await designer.downloadZip())['data/full_text_0.txt'];
  expect(corpus.match(/founding year/g)).toHaveLength(20);
  expect(corpus).not.toContain('Founded');

  await designer.button('Undo').click();
  await expect(name).toHaveValue('Founded');
  await designer.button('Use random facts instead').click();
  await expect(designer.field('Subjects')).toHaveValue('2');
  await expect(name).toHaveCount(0);
});
