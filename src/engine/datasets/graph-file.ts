/** Parses and checks a dataset's `relationship_graph.txt`, which has one line for each subject and relationship. */
import { NONE } from '../facts/graph/fact';
import type { FactsDesign } from '../facts/settings/schema';
import type { StoredGraph } from '../facts/settings/stored-graph';
import type { InputError } from '../settings/problem';
import { metadataError } from './metadata-files';

type GraphLists = Pick<StoredGraph, 'objects' | 'minority_objects' | 'nested_objects'>;

export function parseGraphFile(text: string, design: FactsDesign): GraphLists {
  const { subjects, relationships, objects, num_nested_objects: nestedObjects } = design;
  const absent = (length: number): number[] => new Array<number>(length).fill(NONE);
  const graph = {
    objects: absent(subjects * relationships),
    minority_objects: absent(subjects * relationships),
    nested_objects: absent(nestedObjects > 0 ? relationships * objects : 0),
  };
  for (const [lineIndex, line] of text.split('\n').entries()) {
    if (line.trim() === '') continue;
    const wrong = (cause: string): InputError =>
      metadataError('relationship_graph.txt', `line ${lineIndex + 1} ${cause}`);
    const fields = /^\s*(\d+)\s+(\d+)\s+(\d+)\s+(\d+|None)\s+(\d+|None)\s*$/.exec(line);
    if (!fields) throw wrong('is not "subject relationship object minority nested"');
    const [subject, relationship, object, minority, nested] = fields
      .slice(1)
      .map((field) => (field === 'None' ? NONE : Number(field)));
    const inRange = subject < subjects && relationship < relationships && Math.max(object, minority) < objects;
    if (!inRange || nested >= nestedObjects || (nested === NONE && nestedObjects > 0)) {
      throw wrong('does not fit the counts in args.json');
    }
    const row = subject * relationships + relationship;
    if (graph.objects[row] !== NONE) throw wrong('gives a fact a second time');
    graph.objects[row] = object;
    graph.minority_objects[row] = minority;
    if (nested === NONE) continue;
    const link = relationship * objects + object;
    if (![NONE, nested].includes(graph.nested_objects[link])) throw wrong('gives an object a second nested object');
    graph.nested_objects[link] = nested;
  }
  const missing = graph.objects.indexOf(NONE);
  if (missing >= 0) {
    const fact = `subject ${Math.floor(missing / relationships)}, relationship ${missing % relationships}`;
    throw metadataError('relationship_graph.txt', `has no line for ${fact}`);
  }
  return graph.minority_objects.some((object) => object !== NONE) ? graph : { ...graph, minority_objects: [] };
}
