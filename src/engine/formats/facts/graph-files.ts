/** The graph in Behemoth's three layouts, each a row for every subject and relationship. */

import type { FactList } from '../../edits/fact-list';
import { NONE, OBJECT_NESTED } from '../../facts/graph/fact';
import { minorityObjectOrNone } from '../../facts/graph/graph';
import type { Vocabulary, WordRange } from '../../facts/numbered/vocabulary';
import { factWordsOf } from '../../facts/numbered/vocabulary';
import type { World } from '../../facts/world';
import type { ByteWriter } from '../bytes/byte-writer';
import { type Content, joinContents, rowsContent } from '../bytes/content';
import { PICKLE } from '../bytes/pickle';

interface GraphRow {
  subject: number;
  relationship: number;
  object: number;
  minority: number;
  nested: number;
}

export function graphContent(
  { design, counts, graph, table }: World,
  write: (writer: ByteWriter, row: GraphRow) => void,
): Content {
  const row: GraphRow = { subject: 0, relationship: 0, object: 0, minority: NONE, nested: NONE };
  return rowsContent(counts.objectFacts, (writer, n) => {
    const index = table.all.at(n);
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

interface RowLayout {
  readonly opening: string;
  readonly writeWord: WordWriter;
  readonly closing: string;
  finish(rows: Content): Content;
}

/** Each word is its tokens with a comma between them and a tab after. */
function textLayout({ digits }: Vocabulary): RowLayout {
  const writeWord: WordWriter = (writer, tokens, length) => {
    if (length > 0) writer.integer(tokens[0], digits);
    if (length > 1) writer.text(',').integer(tokens[1], digits);
    writer.text('\t');
  };
  return { opening: '', writeWord, closing: '\n', finish: (rows) => rows };
}

/** A pickled list of rows; a row is a list of words, and a word a list of token IDs or None. */
const PICKLE_LAYOUT: RowLayout = {
  opening: PICKLE.mark,
  writeWord(writer, tokens, length) {
    writer.text(length === 0 ? PICKLE.none : PICKLE.mark);
    for (let place = 0; place < length; place++) {
      const token = tokens[place];
      writer.text(token < 65_536 ? PICKLE.uint16 : PICKLE.int32);
      writer.byte(token & 0xff).byte((token >> 8) & 0xff);
      if (token >= 65_536) writer.byte(token >> 16).byte(0);
    }
    if (length > 0) writer.text(PICKLE.listFromMark);
  },
  closing: PICKLE.listFromMark + PICKLE.append,
  finish: (rows) =>
    joinContents(
      rowsContent(1, (writer) => writer.text(PICKLE.start + PICKLE.emptyList)),
      rows,
      PICKLE.stop,
    ),
};

type Ending = 'txt' | 'pkl';

function layoutFor(
  vocabulary: Vocabulary,
  ending: Ending,
): RowLayout & { word(writer: ByteWriter, range: WordRange, index: number, block: number): void } {
  const layout = ending === 'pkl' ? PICKLE_LAYOUT : textLayout(vocabulary);
  const tokens = new Int32Array(2);
  return {
    ...layout,
    word: (writer, range, index, block) =>
      layout.writeWord(writer, tokens, index === NONE ? 0 : range.write(tokens, 0, index, block)),
  };
}

/** Subject, relationship, object and minority object; then, if nested, both nested relationships and nested object. */
export function tokenizedGraphContent(world: World, vocabulary: Vocabulary, ending: Ending): Content {
  const { opening, word, closing, finish } = layoutFor(vocabulary, ending);
  const rows = graphContent(world, (writer, { subject, relationship, object, minority, nested }) => {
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
  return finish(rows);
}

/** The three words of each fact of an edit, `repeats` times. */
export function factListContent(vocabulary: Vocabulary, facts: FactList, repeats: number, ending: Ending): Content {
  const { opening, word, closing, finish } = layoutFor(vocabulary, ending);
  const wordsByKind = factWordsOf(vocabulary);
  const rows = rowsContent(facts.length * repeats, (writer, row) => {
    const { kind, head, relationship, tail } = facts.at(Math.floor(row / repeats));
    const words = wordsByKind[kind];
    word(writer.text(opening), words.head, head, kind === OBJECT_NESTED ? relationship : 0);
    word(writer, words.relationship, relationship, 0);
    word(writer, words.tail, tail, relationship);
    writer.text(closing);
  });
  return finish(rows);
}
