import { expect, it } from 'vitest';
import { editDraft, replaceDraft, switchKind, undo, useDraft } from './design';
import { zipName } from './zip-name';

const graphOf = (subject) => ({ labels: { subjects: [subject] } });
const nameNow = () => zipName(useDraft.getState().draft, useDraft.getState().tableName);

it.each([
  ['mills.csv', 'mills_english'],
  ['Mills v1.2.TSV.gz', 'Mills v1.2_english'],
  ['mills', 'mills_english'],
  ['.csv', 'english'],
  [`${'🌾'.repeat(60)}.xlsx`, `${'🌾'.repeat(32)}_english`],
])('names the zip of the table %s', (file, start) => {
  replaceDraft({ language: 'english', stored_graph: graphOf('ash') }, file);
  expect(nameNow().split('_s')[0]).toBe(start);
});

it("keeps a table's name for as long as the facts are that table's", () => {
  const steps = [
    [() => replaceDraft({ stored_graph: graphOf('ash') }, 'mills.csv'), true],
    [() => editDraft({ stored_graph: graphOf('ash'), repeats: 3 }), true],
    [() => switchKind('sequences'), false],
    [() => switchKind('facts'), true],
    [() => replaceDraft({ stored_graph: graphOf('elm') }), false],
    [undo, true],
  ];
  for (const [step, isNamed] of steps) {
    step();
    expect(nameNow().startsWith('mills_'), String(step)).toBe(isNamed);
  }
});
