import { expect, it } from 'vitest';
import { acceptTable, reviewTable } from './review-table';

async function opened(rows, language) {
  const { refusal } = await reviewTable(new File([`name,city\n${rows}\n`], 'people.csv'), {}, language);
  expect(refusal).toBeUndefined();
  return acceptTable();
}

it.each(['english', 'numbered'])('opens a table in %s words when asked to', async (language) => {
  expect(await opened('Ada,Rome\nBo,Oslo', language)).toMatchObject({ design: { language }, notes: [] });
});

it('opens a table whose names English cannot tell apart in numbered words, and says why', async () => {
  expect(await opened('Ada,St. Ives\nBo,St.Ives', 'english')).toMatchObject({
    design: { language: 'numbered' },
    notes: [expect.stringMatching(/^It is in numbered words.*"St. Ives" and "St.Ives" have the same words\.$/)],
  });
});
