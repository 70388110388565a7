/** The names by which previews and messages call subjects, relationships and objects. */
import { type Fact, OBJECT_NESTED, SUBJECT_OBJECT } from '../graph/fact';
import type { FactsDesign } from '../settings/schema';

/** What things are called in previews: by the labels of the user's table if there is one, else by index. */
export interface Names {
  subject(subject: number): string;
  relationship(relationship: number): string;
  object(object: number, relationship: number): string;
  nested(nested: number, relationship: number): string;
}

/** With `nouns`, an index is `subject 12`; without, `12`. A label always stands alone. */
export function namesOf({ stored_graph }: FactsDesign, nouns: boolean): Names {
  const labels = stored_graph?.labels;
  const indexed = (noun: string, index: number): string => (nouns ? `${noun} ${index}` : String(index));
  return {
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
