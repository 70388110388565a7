import { range } from './statistics';

/** An English design over a full table with these labels, in which the subjects take a column's objects in turn. */
export function englishTable(labels, settings = {}) {
  const { subjects, relationships, objects } = labels;
  const cells = range(subjects.length).flatMap((subject) => objects.map(({ length }) => subject % length));
  const lists = { minority_objects: [], nested_objects: [], question_subjects: [], holdout_subjects: [] };
  return {
    language: 'english',
    subjects: subjects.length,
    relationships: relationships.length,
    objects: Math.max(...objects.map(({ length }) => length)),
    repeats: 2,
    stored_graph: { ...lists, objects: cells, tokens: null, labels },
    ...settings,
  };
}
