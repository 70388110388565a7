/** The names by which previews and messages call subjects, relationships and objects. */
import { englishNamesOf } from '../english/english-names';
import { type Fact, OBJECT_NESTED, SUBJECT_OBJECT } from '../graph/fact';
import type { FactsDesign } from '../settings/schema';

/** What things are called in previews: by the labels of the user's table, by their English names, or else by index. */
export interface Names {
  /** Whether things have names of their own, and not only indexes. */
  readonly areNamed: boolean;
  subject(subject: number): string;
  relationship(relationship: number): string;
  object(object: number, relationship: number): string;
  nested(nested: number, relationship: number): string;
}

/** With `nouns`, an index is `subject 12`; without, `12`. A label always stands alone. */
export function namesOf(design: FactsDesign, nouns: boolean): Names {
  const labels = design.stored_graph?.labels;
  if (design.language === 'english' && !labels) return { ...englishNamesOf(design), areNamed: true };
  const indexed = (noun: string, index: number): string => (nouns ? `${noun} ${index}` : String(index));
  return {
    areNamed: Boolean(labels),
    subject: (subject) => labels?.subjects[subject] ?? indexed('subject', subject),
    relationship: (relationship) =>
      labels?.relationships[relationship] ?? `${nouns ? 'relationship' : 'rel.'} ${relationship}`,
    object: (object, relationship) => labels?.objects[relationship][object] ?? indexed('object', object),
    nested: (nested) => indexed('nested object', nested),
  };
}

export function headName(names: Names, { kind, head, relationship }: Fact): string {
  return kind === OBJECT_NESTED ? names.object(head, relationship) : names.subject(head);
}

export function tailName(names: Names, { kind, tail, relationship }: Fact): string {
  return kind === SUBJECT_OBJECT ? names.object(tail, relationship) : names.nested(tail, relationship);
}

const KIND_PREFIXES = ['', 'nested ', 'object '];

/** The name of a fact's relationship, which also tells the two kinds of nested fact from the fact that they rest on. */
export function relationshipOfFact(names: Names, { kind, relationship }: Fact): string {
  return KIND_PREFIXES[kind] + names.relationship(relationship);
}
