/** What subjects, relationships and objects are called in English: invented names, or those of the user's table. */
import { oncePer } from '../../settings/once-per';
import type { FactsDesign } from '../settings/schema';
import { inventedName, inventedNoun } from './lexicon/invented-words';
import { GIVEN_NAMES, surname } from './lexicon/people';
import { RELATIONSHIPS } from './lexicon/relationships';
import { onOneLine } from './words';

/** Fewer people than this each have a surname of their own, just as so few numbered subjects have a token each. */
const SHARED_SURNAMES_FROM = 1000;
const GOLDEN_RATIO_HASH = 0x9e37_79b1;
export const NESTED_ENDING = 'County';

/** Invented people. Each has a given name and a surname, and no two have both the same. */
export class People {
  readonly givenNames: number;
  readonly surnames: number;

  constructor(readonly count: number) {
    let root = 1;
    while (root * root < count) root++;
    this.givenNames = Math.min(GIVEN_NAMES.length, 2 * root);
    this.surnames = count < SHARED_SURNAMES_FROM ? count : Math.ceil(count / this.givenNames);
  }

  surnameOf(subject: number): number {
    return subject % this.surnames;
  }

  /** Those who share a surname have given names in a row, from a start that is scattered so that neighbours differ. */
  givenNameOf(subject: number): number {
    const start = Math.imul(this.surnameOf(subject), GOLDEN_RATIO_HASH) >>> 16;
    return (start + ((subject / this.surnames) | 0)) % this.givenNames;
  }
}

export interface EnglishNames {
  /** The subjects, unless they are those of a table. */
  readonly people?: People;
  subject(subject: number): string;
  relationship(relationship: number): string;
  object(object: number, relationship: number): string;
  nested(nested: number, relationship: number): string;
  objectCount(relationship: number): number;
}

/** The families of invented words: the built-in objects, their counties, and then two for each further relationship. */
function familiesOf(relationship: number): [objects: number, nested: number] {
  const isBuiltIn = relationship < RELATIONSHIPS.length;
  return isBuiltIn ? [relationship, RELATIONSHIPS.length + relationship] : [2 * relationship, 2 * relationship + 1];
}

function inventedNames({ subjects, objects }: FactsDesign): EnglishNames {
  const people = new People(subjects);
  return {
    people,
    subject: (subject) => `${GIVEN_NAMES[people.givenNameOf(subject)]} ${surname(people.surnameOf(subject))}`,
    relationship: (relationship) =>
      RELATIONSHIPS.at(relationship)?.name ?? inventedNoun(relationship - RELATIONSHIPS.length),
    object(object, relationship) {
      const word = inventedName(familiesOf(relationship)[0], object);
      const endings = RELATIONSHIPS.at(relationship)?.endings ?? [];
      return endings.length > 0 ? `${word} ${endings[object % endings.length]}` : word;
    },
    nested: (nested, relationship) => `${inventedName(familiesOf(relationship)[1], nested)} ${NESTED_ENDING}`,
    objectCount: () => objects,
  };
}

export const englishNamesOf = oncePer((design: FactsDesign): EnglishNames => {
  const labels = design.stored_graph?.labels;
  if (!labels) return inventedNames(design);
  return {
    ...inventedNames(design),
    people: undefined,
    subject: (subject) => onOneLine(labels.subjects[subject]),
    // A column such as `boiling_point` stands for two words.
    relationship: (relationship) => onOneLine(labels.relationships[relationship].replace(/(?<=[^_ ])_(?=[^_ ])/g, ' ')),
    object: (object, relationship) => onOneLine(labels.objects[relationship][object]),
    objectCount: (relationship) => labels.objects[relationship].length,
  };
});
