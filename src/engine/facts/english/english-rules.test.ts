import { expect, it } from 'vitest';
import { openDesign } from '../../design/design';
import { problemsOf } from '../../testing/bundle';
import { englishTable } from '../../testing/table-design';
import { englishNamesOf } from './english-names';
import { INVENTED, RELATIONSHIPS } from './lexicon/relationships';

const ENGLISH = { language: 'english', subjects: 20, relationships: 2, objects: 5, repeats: 2 };
const LABELS = { subjects: ['Ada', 'Bo'], relationships: ['home_town', 'pet'], objects: [['Ur'], ['cat', 'dog']] };
const THREE = ['{subject} likes {object}.', '{subject} loves {object}.', '{subject} wants {object}.'];

const refusalsOf = (design) => problemsOf(() => openDesign(design));
const only = (field, cause) => [
  { field, cause: expect.stringMatching(cause), fix: expect.stringMatching(/\.["]?$|\?"$/) },
];

it.each([
  ['statements', 'Someone lives in {object}.', /no \{subject\}/],
  ['statements', '{subject} lives in {Object}.', /no \{object\}/],
  ['statements', '', /no \{subject\}/],
  ['statements', '{object} is home to {subject}.', /gives the answer away/],
  ['statements', '{subject} left {object} for {object}.', /gives the answer away/],
  ['statements', '{subject} says that {subject} is in {object}.', /\{subject\} twice/],
  ['statements', '{subject} is in {object}, says {subject}.', /\{subject\} twice/],
  ['statements', '{subject} is in {object}shire.', /\{object\} is joined/],
  ['statements', 'Mc{subject} is in {object}.', /\{subject\} is joined/],
  ['statements', '{subject}{object}', /\{subject\} is joined/],
  ['statements', '{subject} is <|endoftext|> {object}.', /token of its own/],
  ['statements', `{subject} is ${'very '.repeat(60)}near {object}.`, /longer than 300/],
  ['questions', 'Where?', /no \{subject\}/],
  ['questions', 'Is {subject} in {object}?', /gives the answer away/],
  ['reversed', '{subject} is in {object}.', /gives the answer away/],
  ['reversed', '{object}, yes {object}, is home to {subject}.', /\{object\} twice/],
])('refuses among the %s the phrase %j', (list, phrase, cause) => {
  const design = { ...ENGLISH, phrases: { employer: { [list]: [phrase] } } };
  expect(refusalsOf(design)).toEqual(only(`phrases.employer.${list}.0`, cause));
});

it.each([
  [{ phrase_creator: 'nonsense' }, 'phrase_creator', /filler words/],
  [{ inversion_frac: 0.5 }, 'inversion_frac', /order of words/],
  [{ phrases: { employr: {} } }, 'phrases.employr', /no relationship/],
  [{ phrases: { 2: {} } }, 'phrases.2', /no relationship/],
  [{ phrases: { 1: {}, employer: {} } }, 'phrases.employer', /"1" is the same relationship/],
  [{ phrases: { 1: { statements: ['{subject} was  born in {object}!'] } } }, 'phrases.1.statements.0', /"birthplace"/],
  [{ phrases: { 0: { statements: ['{subject} works for {object}.'] } } }, 'phrases.0.statements.0', /"employer"/],
  [{ phrases: { 0: { statements: [...THREE, THREE[0]] } } }, 'phrases.0.statements.3', /same prompt/],
  [{ phrases: { 0: { statements: THREE, questions: ['{subject} likes'] } } }, 'phrases.0.questions.0', /same prompt/],
  [
    { num_nested_objects: 2, phrases: { 1: { statements: ['The town where {subject} was born is in {object}.'] } } },
    'phrases.1.statements.0',
    /same prompt/,
  ],
])('refuses %j', (settings, field, cause) => {
  expect(refusalsOf({ ...ENGLISH, ...settings })).toEqual(only(field, cause));
});

it.each([
  [{ subjects: ['Ada', 'x'.repeat(301)] }, /longer than 300/],
  [{ subjects: ['Ada', ' \t'] }, /empty/],
  [{ subjects: ['A. Bo', 'A.\nBo'] }, /same words/],
  [{ relationships: ['home_town', 'home town'] }, /same words/],
  [{ objects: [['Ur'], ['a,b', 'a, b']] }, /same words/],
  [{ objects: [['<|padding|>'], ['cat']] }, /special token/],
])('refuses a table whose names do not suit English (%#)', (labels, cause) => {
  const design = englishTable({ ...LABELS, ...labels });
  expect(refusalsOf(design)).toEqual(only('language', cause));
  expect(refusalsOf({ ...design, language: 'numbered' })).toEqual([]);
});

it.each(['home_town', 'home town', '0'])('takes %j for the first column of a table', (key) => {
  expect(openDesign(englishTable(LABELS, { phrases: { [key]: { statements: THREE } } })).warnings).toEqual([]);
});

it.each([
  // "The home town of New York is" would be asked of two facts.
  [{ subjects: ['York', 'New York'] }, { 1: { statements: ['The home town of New {subject} is {object}.'] } }],
  [{ subjects: ['Ada', 'Ada Jr'] }, { 1: { questions: ['What is the home town of {subject} Jr?'] } }],
  [{ subjects: ['Old Ada', 'Ada Jr'] }, { 0: { questions: ['Old {subject}?'] }, 1: { questions: ['{subject} Jr?'] } }],
  [
    { subjects: ['Ada', 'cat'] },
    { 1: { statements: ['{subject} likes {object}.'], reversed: ['{object} likes {subject}.'] } },
  ],
])('refuses phrases whose prompts meet once names are filled in (%#)', (labels, phrases) => {
  const [refusal] = refusalsOf(englishTable({ ...LABELS, ...labels }, { phrases }));
  expect(refusal).toMatchObject({
    field: expect.stringMatching(/^phrases\./),
    cause: expect.stringMatching(/same prompt/),
  });
  expect(refusal.cause).toContain(`"${labels.subjects[1]}"`);
  expect(refusalsOf(englishTable(LABELS, { phrases }))).toEqual([]);
});

it('refuses a table whose columns and subjects run together in the plain wordings', () => {
  const labels = { ...LABELS, subjects: ['Ur', 'birth of Ur'], relationships: ['place', 'place of birth'] };
  expect(refusalsOf(englishTable(labels))).toEqual(
    only('language', /"place of birth" for "Ur" .* "place" for "birth of Ur"/),
  );
});

it('refuses phrases that meet through the name of an invented person', () => {
  const name = englishNamesOf(openDesign(ENGLISH).design).subject(3);
  const naming = (other) => ({
    ...ENGLISH,
    phrases: { 0: { questions: [`{subject} met ${other}?`, `${other} met {subject}?`] } },
  });
  expect(refusalsOf(naming(name))).toEqual(only('phrases.0.questions.1', new RegExp(`"${name}" has the same prompt`)));
  expect(refusalsOf(naming('Queen Anne'))).toEqual([]);
});

it('does not warn of the pronouns in a copy of any built-in wordings', () => {
  const phrases = Object.fromEntries(
    [...RELATIONSHIPS, INVENTED].map(({ statements }, place) => [place, { statements }]),
  );
  expect(openDesign({ ...ENGLISH, relationships: 13, pronouns: true, phrases }).warnings).toEqual([]);
});

it('lets two relationships share a phrase that names the relationship', () => {
  const phrases = { questions: ['Which {relationship} has {subject}?'] };
  expect(refusalsOf({ ...ENGLISH, phrases: { 0: phrases, 1: phrases } })).toEqual([]);
});

it.each([
  [{ held_out_wordings: 14 }, 'held_out_wordings', /14 statements, so only its first/],
  [{ phrases: { 1: { statements: [THREE[0]] } } }, 'held_out_wordings', /"employer" has 1 statement, so none is held/],
  [{ wordings: 13 }, 'wordings', /only 12 wordings/],
  [
    { pronouns: true, phrases: { 0: { statements: [...THREE, "{subject}'s home is {object}."] } } },
    'phrases.0.statements.3',
    /becomes "he" or "she"/,
  ],
  [
    { pronouns: true, phrases: { 0: { statements: [...THREE, 'Ask {subject} about {object}.'] } } },
    'phrases.0.statements.3',
    /becomes "he" or "she"/,
  ],
  [{ pronouns: true, formats: ['text', 'bin', 'npy'] }, 'pronouns', /Each row of npy is one sentence/],
  [{ pronouns: true, shuffle: true }, 'pronouns', /`shuffle` is off/],
  [{ language: 'numbered', wordings: 3 }, 'wordings', /english/],
])('warns of %j', (settings, field, cause) => {
  expect(openDesign({ ...ENGLISH, ...settings }).warnings).toMatchObject([
    { field, cause: expect.stringMatching(cause) },
  ]);
});
