import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { openDesign } from '../design/design';
import { factsDatasetOf } from '../facts/dataset';
import { namesOf } from '../facts/language/names';
import { filesOf, problemsOf } from '../testing/bundle';
import { editReaderOf } from '../testing/edit-reader';
import { caseCount } from '../testing/effort';
import { factsDesigns } from '../testing/facts-designs';
import { englishTable } from '../testing/table-design';
import { additionOf } from './add-change';
import { editSetOf } from './edit-set';

const BASE = { subjects: 20, relationships: 3, objects: 20 };
const UNIQUE = { ...BASE, object_distribution: 'one_to_one' };
const ENGLISH = { ...BASE, language: 'english' };
const designOf = (settings) => openDesign(settings).design;
const objectOf = (settings, subject) => factsDatasetOf(designOf(settings)).graph.objectOf(subject, 0);
const change = (subject, object, relationship = 0) => ({ subject, relationship, object });
const other = (settings, subject) => (objectOf(settings, subject) + 1) % settings.objects;
const problemsWith = (settings, changes, more) =>
  problemsOf(() => designOf({ ...settings, edits: [{ changes, ...more }] }));

/** The files of a bundle's one edit by their paths in its folder, but for those that hold the folder's name. */
function editContents(files) {
  const paths = files.under('ft').filter((path) => !/(\.md|\.yaml|scoring\.json)$/.test(path));
  return paths.map((path) => [path.slice(path.indexOf('/')), files.text(path)]);
}

it.each(['remapping', 'refusal'])('naming the facts that a %s drew gives the same files, byte for byte', (form) => {
  const common = { finetuning_phrase_creator: form, num_repeats_per_override: 2 };
  const designs = fc
    .tuple(
      factsDesigns.filter(({ subjects }) => subjects < 100),
      fc.integer({ min: 1, max: 4 }),
      fc.nat(),
    )
    .map(([design, count, n]) => ({
      ...design,
      edits: [{ ...common, num_ft_overrides: count, relationship_ordinal: n % design.relationships }],
    }))
    .filter((design) => problemsOf(() => designOf(design)).length === 0);
  const check = (design) => {
    const drawn = filesOf(design);
    const changes = editReaderOf(drawn)
      .probes('edited')
      .map(({ head, relationship, tail }) => change(head, tail === 'refusal' ? null : tail, relationship));
    expect(editContents(filesOf({ ...design, edits: [{ ...common, changes }] }))).toEqual(editContents(drawn));
  };
  fc.assert(fc.property(designs, check), { numRuns: caseCount(50) });
});

it('takes names in place of numbers, and suggests the nearest to an unknown one', () => {
  const names = namesOf(designOf(ENGLISH), true);
  const object = other(ENGLISH, 7);
  const named = change(names.subject(7), names.object(object, 0), names.relationship(0));
  const { after } = editSetOf(factsDatasetOf(designOf({ ...ENGLISH, edits: [{ changes: [named] }] })), 0).changes;
  expect([...after]).toEqual([{ kind: 0, head: 7, relationship: 0, tail: object }]);
  for (const part of ['subject', 'relationship', 'object'])
    expect(problemsWith(ENGLISH, [{ ...named, [part]: `${named[part]}x` }])).toMatchObject([
      { field: 'edits.0.changes', fix: `The nearest is "${named[part]}".` },
    ]);
});

describe.each(['english', 'numbered'])("in a user's own table, written in %s words,", (language) => {
  // The subjects take each column's objects in turn, so Grace Hopper has New York and COBOL.
  const table = englishTable(
    {
      subjects: ['Ada Lovelace', 'Grace Hopper', 'Alan Turing', '1984'],
      relationships: ['born in', 'known for'],
      objects: [
        ['London', 'New York', 'Zürich'],
        ['the first program', 'COBOL', 'London'],
      ],
    },
    { language },
  );
  const changedBy = (changes) => {
    const { before, after } = editSetOf(factsDatasetOf(designOf({ ...table, edits: [{ changes }] })), 0).changes;
    return [...after].map(({ head, relationship, tail }, n) => [head, relationship, before.at(n).tail, tail]);
  };

  it("changes name facts by the table's names", () => {
    expect(changedBy([change('Grace Hopper', 'Zürich', 'born in')])).toEqual([[1, 0, 1, 2]]);
    // An object is looked up in its own column, and a text that looks like a number is a name first.
    expect(changedBy([change('1984', 'London', 'known for')])).toEqual([[3, 1, 0, 2]]);
  });

  it('names give the same files as numbers', () => {
    const filesWith = (one) =>
      editContents(filesOf({ ...table, edits: [{ changes: [one], num_repeats_per_override: 2 }] }));
    const byName = filesWith(change('Grace Hopper', 'London', 'known for'));
    expect(byName).toEqual(filesWith(change(1, 2, 1)));
    expect(byName).not.toEqual(filesWith(change(1, 0, 1)));
  });

  it.each([
    [{ subject: 'Grace Hoper' }, '"Grace Hoper" is no subject', 'Grace Hopper'],
    [{ subject: 'turing' }, '"turing" is no subject', 'Alan Turing'],
    [{ relationship: 'born_in' }, '"born_in" is no relationship', 'born in'],
    [{ object: 'Zurich' }, '"Zurich" is no object of born in', 'Zürich'],
    [{ relationship: 'known for', object: 'Cobol' }, '"Cobol" is no object of known for', 'COBOL'],
  ])('the mistake %j gets the nearest name', (mistake, cause, nearest) => {
    expect(problemsWith(table, [{ ...change('Ada Lovelace', 'Zürich', 'born in'), ...mistake }])).toEqual([
      { field: 'edits.0.changes', cause: `In change 1, ${cause}.`, fix: `The nearest is "${nearest}".` },
    ]);
  });
});

it.each([
  [/change 1, subject 3 has .* already/, BASE, [change(3, objectOf(BASE, 3))]],
  [/change 2, the fact is that of change 1/, BASE, [change(3, other(BASE, 3)), change('3', other(BASE, 3))]],
  [/20 is no subject/, BASE, [change(20, 0)]],
  [/"0003" is no subject/, BASE, [change('0003', 0)]],
  [/neither a name nor a number/, BASE, [change(-1, 0)]],
  [/new object is missing/, BASE, [change(3)]],
  [/change 2, the relationship is not that/, BASE, [change(3, 1), change(3, 1, 2)]],
  [/is taken by subject 4/, UNIQUE, [change(3, objectOf(UNIQUE, 4))]],
  [
    /change 2, .* is taken by subject 3/,
    UNIQUE,
    [change(3, objectOf(UNIQUE, 4)), change(5, objectOf(UNIQUE, 4)), change(4, objectOf(UNIQUE, 5))],
  ],
  [/more than 1,000/, BASE, Array(1001).fill(change(3, 1))],
])('refuses a change with %s', (cause, settings, changes) => {
  expect(problemsWith(settings, changes)).toMatchObject([
    { field: 'edits.0.changes', cause: expect.stringMatching(cause) },
  ]);
});

it('refuses a subject that is never stated, and settings that draw facts', () => {
  const settings = { ...BASE, cohorts: [{ name: 'new', share: 0.5, repeats: 0 }] };
  const head = factsDatasetOf(designOf(settings)).exposure.cohort('new').at(0);
  expect(problemsWith(settings, [change(head, other(settings, head))])[0].cause).toMatch(/never stated/);
  expect(() => additionOf(designOf(settings), { head, relationship: 0 })).toThrow(/never states/);
  for (const [key, value] of Object.entries({
    forget_subjects_frac: 0.1,
    num_ft_overrides: 2,
    all_same_remapping: true,
  }))
    expect(problemsWith(BASE, [change(3, other(BASE, 3))], { [key]: value })).toMatchObject([
      { field: `edits.0.${key}` },
    ]);
});

it.each([BASE, UNIQUE, { ...UNIQUE, objects: 23 }, { ...BASE, num_nested_objects: 3 }])(
  'picking the facts of %j one by one always gives a valid edit',
  (settings) => {
    let changes = [];
    for (let head = 0; head < 12; head++) {
      const design = designOf({ ...settings, edits: changes.length > 0 ? [{ num_ft_overrides: 2 }, { changes }] : [] });
      const { places, added } = additionOf(design, { head, relationship: 1 });
      expect(places).toEqual(head > 0 ? [1] : []);
      changes = [...changes, ...added];
      expect(changes.map(({ subject }) => subject)).toContain(head);
    }
    expect(problemsWith(settings, changes)).toEqual([]);
  },
);
