import { range } from './statistics';

/**
 * The metadata of a small nested dataset as Behemoth lays it out: entities from ID 85, two-token subjects in a grid
 * of its own shape, unnamed gaps among the grammar words, a tokenizer larger than the reported vocabulary, and an object
 * that no subject has. The pickle and the corpus are junk, since nothing may read them.
 */
export function behemothDataset() {
  const [subjects, relationships, objects, nested] = [1200, 2, 12, 3];
  const singles = (start, count) => range(count).map((offset) => [start + offset]);
  const remappings = {
    subjects: range(subjects).map((subject) => [85 + Math.floor(subject / 24), 135 + (subject % 24)]),
    relationships: singles(159, 2),
    objects: singles(161, 24),
    subject_nested_relationships: singles(185, 2),
    object_nested_relationships: singles(187, 2),
    object_nested_objects: singles(189, 6),
  };
  const words = [...range(11).map((n) => [`W${n}`, 196 + n]), ...range(4).map((n) => [`WQ${n + 1}`, 213 + n])];
  const rows = range(subjects * relationships).map((row) => {
    const object = (row * row + (row >> 2)) % (objects - 1);
    return { subject: row >> 1, relationship: row % 2, object, nested: object % nested };
  });
  const args = {
    subjects,
    relationships,
    objects,
    repeats: 2,
    shards: 1,
    shuffle: true,
    output_dir: 'out',
    graph_path: null,
    num_nested_objects: nested,
  };
  const files = {
    'metadata/args.json': JSON.stringify({ ...args, phrase_creator: 'inverted', questions_frac: 0 }),
    'metadata/metadata.json': JSON.stringify({ graph_size: rows.length, vocab_size: 220 }),
    'metadata/remappings_map.json': JSON.stringify(remappings),
    'metadata/other_special_tokens.json': JSON.stringify(
      Object.fromEntries(words.map(([name, id]) => [name, `0${id}`])),
    ),
    'metadata/tokenizer.json': JSON.stringify({ model: { type: 'BPE', vocab: { '.': 2, Ġ02: 399 } } }),
    'metadata/relationship_graph.txt': rows
      .map((row) => `${row.subject} ${row.relationship} ${row.object} None ${row.nested}\n`)
      .join(''),
    'metadata/relationship_graph_tokenized.pkl': 'junk',
    'data/full_text_0.txt': 'junk',
  };
  const spelled = (word) => word.map((token) => ` ${String(token).padStart(4, '0')}`).join('');
  const answers = new Map(
    rows.map(({ subject, relationship, object }) => [
      ` SS${spelled(remappings.subjects[subject])} 0196 0197 RR${spelled(remappings.relationships[relationship])} 0198 OO`,
      spelled(remappings.objects[relationship * objects + object]),
    ]),
  );
  return { files, answers };
}
