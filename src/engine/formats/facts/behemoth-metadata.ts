/** The files of Behemoth's `metadata/` other than the graph and the tokenizer. */
import type { FactsDataset } from '../../facts/dataset';
import { grammarWord, spell, type Vocabulary, type WordRange } from '../../facts/numbered/vocabulary';
import type { World } from '../../facts/world';
import type { ByteWriter } from '../bytes/byte-writer';
import { type Content, joinContents, jsonContent, rowsContent } from '../bytes/content';
import { FIXED_VOCABULARY } from './tokenizer';

const scratch = new Int32Array(2);

/** A word as Python prints a list: `[85]` or `[85, 135]`. */
function writeTokenList(writer: ByteWriter, range: WordRange, word: number, block: number): ByteWriter {
  const length = range.write(scratch, 0, word, block);
  writer.text('[').integer(scratch[0]);
  if (length > 1) writer.text(', ').integer(scratch[1]);
  return writer.text(']');
}

/** The lists of `remappings_map.json`, by key. */
export function remappedRanges(vocabulary: Vocabulary): [string, WordRange][] {
  const ranges = {
    subjects: vocabulary.subjects,
    relationships: vocabulary.relationships,
    objects: vocabulary.objects,
    subject_nested_relationships: vocabulary.subjectNestedRelationships,
    object_nested_relationships: vocabulary.objectNestedRelationships,
    object_nested_objects: vocabulary.nestedObjects,
  };
  return Object.entries(ranges).filter(([, range]) => range.end > range.start);
}

/** The tokens of every word, by index. Objects are listed relationship by relationship. */
export function remappingsContent(vocabulary: Vocabulary): Content {
  const lists = remappedRanges(vocabulary).flatMap(([key, range]) => [
    `,\n"${key}": [`,
    rowsContent(range.words * range.blocks, (writer, entry) => {
      const block = Math.floor(entry / range.words);
      writeTokenList(entry > 0 ? writer.text(', ') : writer, range, entry - block * range.words, block);
    }),
    ']',
  ]);
  return joinContents(`{"special_vocab": ${JSON.stringify(FIXED_VOCABULARY)}`, ...lists, '}\n');
}

/** Behemoth's fine-tuning script looks all of these up, though it writes only the first three. */
const NAMES_THAT_BEHEMOTH_READS = Array.from({ length: 11 }, (_, index) => `W${index}`);

/** The grammar words by name. A name that Behemoth needs and the design does not repeats W0's word. */
export function grammarWordsContent(vocabulary: Vocabulary): Content {
  const tokens = new Map(vocabulary.grammarWords);
  for (const name of NAMES_THAT_BEHEMOTH_READS) {
    if (!tokens.has(name)) tokens.set(name, grammarWord(vocabulary, 'W0'));
  }
  return jsonContent(Object.fromEntries(Array.from(tokens, ([name, id]) => [name, spell(vocabulary, id).trim()])));
}

export function totalsContent({ counts, totals }: FactsDataset): Content {
  return jsonContent({
    graph_size: counts.objectFacts,
    vocab_size: totals.vocab_size,
    total_num_tokens: totals.tokens,
  });
}

/** Behemoth's arguments and our other settings. Its two paths are null, because no file of a bundle holds a path. */
export function argumentsContent({ design, counts }: World): Content {
  const { version, kind, formats, edits, sweep, trial, stored_graph, ...settings } = design;
  return jsonContent({ ...settings, shards: counts.shards, output_dir: null, graph_path: null });
}

/** The subjects that are asked about, in ascending order. With a vocabulary they are lists of tokens, and else indexes. */
export function askedSubjectsContent({ design, groups }: World, vocabulary?: Vocabulary): Content {
  return rowsContent(design.subjects, (writer, subject) => {
    if (!groups.isAsked(subject)) return;
    if (vocabulary) writeTokenList(writer, vocabulary.subjects, subject, 0);
    else writer.integer(subject);
    writer.text('\n');
  });
}
