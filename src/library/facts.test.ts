import fc from 'fast-check';
import Papa from 'papaparse';
import { loadDesign, readFacts, readRows, readSentences } from 'tokenloom';
import { expect, it } from 'vitest';
import { filesOf } from '../engine/testing/bundle';
import { caseCount } from '../engine/testing/effort';
import { asTable } from '../engine/testing/exposure-designs';
import { factsDesigns } from '../engine/testing/facts-designs';
import { commandBundleOf, listOf } from './testing/streams';

const ENGLISH = {
  language: 'english',
  subjects: 120,
  relationships: 3,
  objects: 200,
  object_distribution: 'one_to_one',
  repeats: 3,
  questions_frac: 0.2,
  reversed_frac: 0.5,
  cohorts: [{ name: 'unseen', share: 0.1, repeats: 0 }],
};

it('gives the graph and the corpus of any design in numbered words', async () => {
  const property = fc.asyncProperty(factsDesigns, async (settings) => {
    const [bundle, design] = [filesOf(settings), await loadDesign(settings)];
    const facts = [...readFacts(design)];
    const lines = facts.map(({ subject, relationship, object, minorityObject, nestedObject }) =>
      [subject, relationship, object, minorityObject, nestedObject].map((entity) => entity?.name ?? 'None').join(' '),
    );
    expect(`${lines.join('\n')}\n`).toBe(bundle.text('metadata/relationship_graph.txt'));

    const sentences = [...readSentences(design)];
    expect(sentences.map(({ text }) => ` ${text}<|endoftext|>`).join('')).toBe(
      bundle.under('data/').map(bundle.text).join(''),
    );
    const isQuestion = ({ text }) => text.startsWith('QQ');
    expect(sentences.filter(({ type }) => type === 'question')).toEqual(sentences.filter(isQuestion));

    // What a sentence is said to give must be in the graph.
    const keyOf = (...entities) => entities.map((entity) => entity?.index).join();
    const known = new Set(
      facts.flatMap(({ subject, relationship, object, minorityObject = object, nestedObject }) => [
        keyOf(subject, relationship, object, undefined),
        keyOf(subject, relationship, minorityObject, undefined),
        keyOf(subject, relationship, undefined, nestedObject),
      ]),
    );
    const ofSubjects = sentences.filter(({ subject }) => subject);
    const keys = ofSubjects.map((one) => keyOf(one.subject, one.relationship, one.object, one.nestedObject));
    expect(keys.filter((key) => !known.has(key))).toEqual([]);
    const nestedOf = new Map(facts.map((fact) => [keyOf(fact.relationship, fact.object), fact.nestedObject]));
    for (const { relationship, object, nestedObject } of sentences.filter(({ subject }) => !subject))
      expect(nestedOf.get(keyOf(relationship, object)) ?? nestedObject).toEqual(nestedObject);
  });
  await fc.assert(property, { numRuns: caseCount(30, 6) });
});

const NAMED_DESIGNS = [
  ['English', ENGLISH],
  ['English with pronouns', { ...ENGLISH, pronouns: true }],
  ['a table with empty cells', asTable({ language: 'english', subjects: 9, relationships: 3, objects: 4 }, [1, 0])],
];

it.each(NAMED_DESIGNS.slice(0, caseCount(NAMED_DESIGNS.length, 1)))(
  "gives the names and the text of the command's bundle for %s",
  async (_, settings) => {
    const [bundle, design] = [commandBundleOf(settings), await loadDesign(settings)];
    const decoded = (text) => Buffer.from(text, 'latin1').toString();
    const { data } = Papa.parse(decoded(bundle['metadata/table.csv']), { skipEmptyLines: true });
    const [header, ...rows] = data.map((cells) => cells.slice(0, 1 + settings.relationships));
    const cells = rows.flatMap(([subject, ...objects]) =>
      objects.flatMap((object, place) => (object ? [[subject, header[1 + place], object]] : [])),
    );
    const names = ({ subject, relationship, object }) => [subject.name, relationship.name, object.name];
    expect(Array.from(readFacts(design), names)).toEqual(cells);

    const sentences = [...readSentences(design)];
    expect(sentences.map(({ text }) => `${text}<|endoftext|>`).join('')).toBe(decoded(bundle['data/full_text_0.txt']));
    expect(sentences).toMatchObject(await listOf(readRows(design)));
    const lacksItsNames = ({ text, subject, object }) =>
      !text.includes(object.name) || !(text.includes(subject.name) || /\b(he|she|his|her|him)\b/i.test(text));
    expect(sentences.filter(lacksItsNames)).toEqual([]);
  },
);

it('reads a range of sentences as a slice, even where it starts with a pronoun', async () => {
  const design = await loadDesign({ ...ENGLISH, pronouns: true });
  const all = [...readSentences(design)];
  const from = all.findIndex(({ text }) => /^(He|She) /.test(text));
  expect(from).toBeGreaterThan(0);
  const range = readSentences(design, { from, to: from + 1100 });
  expect([...range, ...range]).toEqual([...all.slice(from, from + 1100), ...all.slice(from, from + 1100)]);
  expect(new Set(all.map(({ type }) => type))).toEqual(new Set(['statement', 'question', 'reversal']));
});

it('refuses a design of sequences', async () => {
  const design = await loadDesign({ kind: 'sequences' });
  for (const read of [readFacts, readSentences]) expect(() => read(design)).toThrow(/Use readRows/);
});
