/** The names by which previews and messages call subjects, relationships and objects. */
import type { FactsDesign } from '../settings/schema';

/** What things are called in previews: by the labels of the user's table if there is one, else by index. */
export interface Names {
  subject(subject: number): string;
  relationship(relationship: number): string;
  object(object: number, relationship: number): string;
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
  };
}
