/** Reads what a design must store to give an existing dataset's words the token IDs that they have there. */
import { englishVocabularyBound, englishVocabularyOf } from '../facts/english/english-vocabulary';
import { LIMITS } from '../facts/settings/limits';
import type { FactsDesign } from '../facts/settings/schema';
import type { StoredGraph } from '../facts/settings/stored-graph';
import type { Archive } from '../reading/archive';
import { metadataError, readMetadataJson } from './metadata-files';
import { checkTokenLayout, readGrammarWords, remappingsSchema, secondTokensOf, tokenizerSchema } from './token-layout';

/** The settings that decide, together with the graph, which words a dataset has. */
export const VOCABULARY_KEYS = ['language', 'phrases'];

/** `design` has the dataset's facts, and `recorded` is its `args.json`. */
type TokenReader = (
  archive: Archive,
  design: FactsDesign & { stored_graph: StoredGraph },
  recorded: Record<string, unknown>,
) => Promise<StoredGraph['tokens']>;

const readNumberedTokens: TokenReader = async (archive, design, recorded) => {
  const { subjects, relationships, objects, num_nested_objects: nestedObjects } = design;
  const remappings = await readMetadataJson(archive, 'remappings_map.json', remappingsSchema);
  const { vocab } = (await readMetadataJson(archive, 'tokenizer.json', tokenizerSchema)).model;
  const tokens = {
    vocab_size: Object.values(vocab).reduce((size, token) => Math.max(size, token + 1), 0),
    first_subject: remappings.subjects[0][0],
    second_tokens: {
      subjects: secondTokensOf(remappings.subjects, subjects),
      relationships: secondTokensOf(remappings.relationships, relationships),
      objects: Math.min(objects, secondTokensOf(remappings.objects, objects)),
      nested_objects: Math.min(nestedObjects, secondTokensOf(remappings.object_nested_objects, nestedObjects)),
    },
    grammar_words: await readGrammarWords(archive, recorded.phrase_creator),
  };
  checkTokenLayout({ ...design, stored_graph: { ...design.stored_graph, tokens } }, remappings);
  if (Object.values(tokens.grammar_words).some((token) => token >= tokens.vocab_size)) {
    throw metadataError('tokenizer.json', 'lacks words that other_special_tokens.json names');
  }
  return tokens;
};

/** The IDs of English follow from the settings, so none is stored. The check finds a table whose names are lost. */
const readEnglishTokens: TokenReader = async (archive, design) => {
  const { vocab } = (await readMetadataJson(archive, 'tokenizer.json', tokenizerSchema)).model;
  const agrees =
    englishVocabularyBound(design) <= LIMITS.vocabulary &&
    englishVocabularyOf(design).words.every((word, token) => vocab[word] === token);
  if (!agrees) throw metadataError('tokenizer.json', 'has other words than those that args.json gives');
  return null;
};

export const TOKEN_READERS: Record<FactsDesign['language'], TokenReader> = {
  numbered: readNumberedTokens,
  english: readEnglishTokens,
};
