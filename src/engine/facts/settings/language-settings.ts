/** The settings that choose a design's language, and those that only English has. */
import * as z from 'zod/mini';
import { isOneOf, type Requirement } from '../../settings/setting';
import { choice, optionalWholeNumber, structured, toggle, wholeNumber } from '../../settings/setting-types';
import { LIMITS } from './limits';

export const IS_NUMBERED = isOneOf('language', 'numbered');
const IS_ENGLISH = isOneOf('language', 'english');
const HAS_PEOPLE_IN_BIOGRAPHIES: Requirement = {
  key: 'shuffle',
  description: '`language` is `english`, `shuffle` is off, and the facts are not those of a table',
  holds: (values) => IS_ENGLISH.holds(values) && !values.shuffle && !Object(values.stored_graph).labels,
};

/** A phrase's length is checked with its other faults, so that the problem is shown beside it. */
const phraseList = z.optional(
  z
    .array(z.string('is not text'), 'is not a list')
    .check(z.minLength(1, 'is empty'), z.maxLength(LIMITS.phrases, `has more than ${LIMITS.phrases} phrases`)),
);

const phrasesSchema = z.strictObject(
  { statements: phraseList, questions: phraseList, reversed: phraseList },
  'is not a group of phrases',
);

/** The user's wordings of one relationship. A list that is left out stays as it was. */
export type Phrases = z.output<typeof phrasesSchema>;

export const LANGUAGE_SETTING = choice({
  group: 'Graph',
  label: 'Language',
  help: 'English suits a pretrained model. Numbered words suit one that starts from nothing.',
  options: ['numbered', 'english'],
  optionLabels: { numbered: 'Numbered words', english: 'English' },
  default: 'numbered',
});

export const ENGLISH_SETTINGS = {
  wordings: optionalWholeNumber({
    group: 'Sentences',
    label: 'Wordings',
    help: 'How many ways each fact is worded. By default, all that are not held out.',
    needs: IS_ENGLISH,
    min: 1,
    max: LIMITS.phrases,
  }),
  held_out_wordings: wholeNumber({
    group: 'Sentences',
    label: 'Held-out wordings',
    help: 'How many wordings of each relationship are kept for the probes alone.',
    needs: IS_ENGLISH,
    default: 2,
    min: 0,
    max: LIMITS.phrases - 1,
  }),
  pronouns: toggle({
    group: 'Sentences',
    label: 'Pronouns',
    help: "Names the subject only in a biography's first sentence.",
    needs: HAS_PEOPLE_IN_BIOGRAPHIES,
  }),
  phrases: structured({
    group: 'Phrases',
    label: 'Your own phrases',
    help: "Your phrases replace a relationship's built-in wordings.",
    editor: 'phrases',
    needs: IS_ENGLISH,
    schema: z.record(z.string(), phrasesSchema, 'is not a group of relationships'),
    read: (value) => value ?? {},
    default: {},
    accepts:
      'lists of statements, questions and reversed, by relationship, such as {"0": {"statements": ["{subject} is from {object}."]}}',
  }),
};

export function usesPronouns(design: Readonly<Record<string, unknown>>): boolean {
  return Boolean(design.pronouns) && HAS_PEOPLE_IN_BIOGRAPHIES.holds(design);
}
