/** The graph in Behemoth's three layouts, each a row for every subject and relationship, and as one table. */
import { minorityObjectOrNone, NONE } from '../facts/graph';
import type { WordRange } from '../facts/vocabulary';
import type { World } from '../facts/world';
import type { ByteWriter } from './byte-writer';
import { type Content, joinContents, rowsContent } from './content';

interface GraphRow {
  subject: number;
  relationship: number;
  object: number;
  minority: number;
  nested: number;
}

function graphContent({ design, counts, graph }: World, write: (writer: ByteWriter, row: GraphRow) => void): Content {
  const row: GraphRow = { subject: 0, relationship: 0, object: 0, minority: NONE, nested: NONE };
  return rowsContent(counts.objectFacts, (writer, index) => {
    row.subject = (index / design.relationships) | 0;
    row.relationship = index - row.subject * design.relationships;
    row.object = graph.objectOf(row.subject, row.relationship);
    row.minority = minorityObjectOrNone(graph, row.subject, row.relationship);
    row.nested = design.num_nested_objects > 0 ? graph.nestedOf(row.object, row.relationship) : NONE;
    write(writer, row);
  });
}

/** `subject relationship object minority nested`, as indexes, with `None` for what is absent. */
export function indexedGraphContent(world: World): Content {
  const optional = (writer: ByteWriter, index: number): ByteWriter =>
    index === NONE ? writer.text(' None') : writer.text(' ').integer(index);
  return graphContent(world, (writer, row) => {
    writer.integer(row.subject).text(' ').integer(row.relationship).text(' ').integer(row.object);
    optional(optional(writer, row.minority), row.nested).text('\n');
  });
}

/** Writes a word of `length` tokens. A length of 0 is an absent minority object. */
type WordWriter = (writer: ByteWriter, tokens: Int32Array, length: number) => void;

/** Subject, relationship, object and minority object; then, if nested, both nested relationships and nested object. */
function tokenizedContent(world: World, opening: string, writeWord: WordWriter, closing: string): Content {
  const { vocabulary } = world;
  const tokens = new Int32Array(2);
  const word = (writer: ByteWriter, range: WordRange, index: number, block: number): void =>
    writeWord(writer, tokens, index === NONE ? 0 : range.write(tokens, 0, index, block));
  return graphContent(world, (writer, { subject, relationship, object, minority, nested }) => {
    writer.text(opening);
    word(writer, vocabulary.subjects, subject, 0);
    word(writer, vocabulary.relationships, relationship, 0);
    word(writer, vocabulary.objects, object, relationship);
    word(writer, vocabulary.objects, minority, relationship);
    if (nested !== NONE) {
      word(writer, vocabulary.subjectNestedRelationships, relationship, 0);
      word(writer, vocabulary.objectNestedRelationships, relationship, 0);
      word(writer, vocabulary.nestedObjects, nested, relationship);
    }
    writer.text(closing);
  });
}

/** Each word is its tokens with a comma between them and a tab after. */
export function tokenizedGraphContent(world: World): Content {
  const { digits } = world.vocabulary;
  const writeWord: WordWriter = (writer, tokens, length) => {
    if (length > 0) writer.integer(tokens[0], digits);
    if (length > 1) writer.text(',').integer(tokens[1], digits);
    writer.text('\t');
  };
  return tokenizedContent(world, '', writeWord, '\n');
}

/** The opcodes of Python's pickle protocol 2 that lists of numbers need. */
const PICKLE = {
  protocol2: 0x80,
  emptyList: ']',
  mark: '(',
  listFromMark: 'l',
  append: 'a',
  none: 'N',
  uint16: 'M',
  int32: 'J',
  stop: '.',
} as const;

/** A pickled list of rows; a row is a list of words, and a word a list of token IDs or None. */
export function pickledGraphContent(world: World): Content {
  const writeWord: WordWriter = (writer, tokens, length) => {
    writer.text(length === 0 ? PICKLE.none : PICKLE.mark);
    for (let place = 0; place < length; place++) {
      const token = tokens[place];
      writer.text(token < 65_536 ? PICKLE.uint16 : PICKLE.int32);
      writer.byte(token & 0xff).byte((token >> 8) & 0xff);
      if (token >= 65_536) writer.byte(token >> 16).byte(0);
    }
    if (length > 0) writer.text(PICKLE.listFromMark);
  };
  return joinContents(
    rowsContent(1, (writer) => writer.byte(PICKLE.protocol2).byte(2).text(PICKLE.emptyList)),
    tokenizedContent(world, PICKLE.mark, writeWord, PICKLE.listFromMark + PICKLE.append),
    PICKLE.stop,
  );
}

/** One row for each subject. Cells are indexes, because a spreadsheet would strip the zeros off a word. */
export function tableContent(world: World): Content {
  const { design, counts, groups } = world;
  const disputed = counts.disputedFacts > 0;
  const nested = design.num_nested_objects > 0;
  const suffixes = ['', ...(disputed ? ['_minority'] : []), ...(nested ? ['_nested'] : [])];
  const header = ['subject'];
  for (let relationship = 0; relationship < design.relationships; relationship++) {
    header.push(...suffixes.map((suffix) => `relationship_${relationship}${suffix}`));
  }
  if (counts.questions > 0) header.push('has_questions');
  if (counts.heldOutSubjects > 0) header.push('nested_holdout');

  const cells = graphContent(world, (writer, row) => {
    if (row.relationship === 0) writer.integer(row.subject);
    writer.text(',').integer(row.object);
    if (disputed) writer.text(',');
    if (row.minority !== NONE) writer.integer(row.minority);
    if (nested) writer.text(',').integer(row.nested);
    if (row.relationship < design.relationships - 1) return;
    if (counts.questions > 0) writer.text(groups.isAsked(row.subject) ? ',1' : ',0');
    if (counts.heldOutSubjects > 0) writer.text(groups.isHeldOut(row.subject) ? ',1' : ',0');
    writer.text('\n');
  });
  return joinContents(`${header.join(',')}\n`, cells);
}
