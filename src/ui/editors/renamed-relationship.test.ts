import { expect, it } from 'vitest';
import { openDesign } from '../../engine/design/design';
import { editedRelationship } from '../../engine/edits/scope';
import { phraseBookOf } from '../../engine/facts/english/phrase-book';
import { SUBJECT_OBJECT } from '../../engine/facts/graph/fact';
import { englishTable } from '../../engine/testing/table-design';
import { renamedRelationship } from './renamed-relationship';

const BUILT = ['{subject} was built in {object}.'];
const STANDS = ['{subject} stands in the {object}.'];
const DRAFT = englishTable(
  {
    subjects: ['Alder Mill', 'Birch Mill'],
    relationships: ['built_in', 'region'],
    objects: [
      ['1921', '1888'],
      ['north', 'south'],
    ],
  },
  {
    phrases: { 'built in': { statements: BUILT }, 1: { statements: STANDS } },
    edits: [{ changes: [{ subject: 'Alder Mill', relationship: 'built_in', object: '1888' }] }],
  },
);

it.each(['year of building', '1', '__proto__'])('keeps phrases and edits with a relationship renamed to %s', (name) => {
  const before = openDesign(DRAFT).design;
  const { design } = openDesign({ ...DRAFT, ...renamedRelationship(DRAFT, before, 0, name) });
  const statementsOf = (relationship) => phraseBookOf(design).of({ kind: SUBJECT_OBJECT, relationship }).statements;
  expect(design.stored_graph.labels.relationships).toEqual([name, 'region']);
  expect(design.stored_graph.objects).toEqual(before.stored_graph.objects);
  expect([0, 1].map(statementsOf)).toEqual([BUILT, STANDS]);
  expect(editedRelationship(design, design.edits[0])).toBe(0);
});
