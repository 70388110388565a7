/** The files of a bundle that differ from one language to another. No other format asks which language a design has. */

import type { FactList } from '../../edits/fact-list';
import type { EnglishVocabulary } from '../../facts/english/english-vocabulary';
import type { Vocabulary } from '../../facts/numbered/vocabulary';
import type { World } from '../../facts/world';
import type { Content } from '../bytes/content';
import { askedSubjectsContent, grammarWordsContent, remappingsContent } from './behemoth-metadata';
import { factListContent, indexedGraphContent, tokenizedGraphContent } from './graph-files';
import { englishTokenizerContent, tokenizerConfigContent, tokenizerContent } from './tokenizer';

type Contents = Record<string, Content>;

export interface LanguageFiles {
  /** The two files that Hugging Face libraries load, by name. */
  tokenizer(): Contents;
  /** The files of `metadata/` that hold the graph, and those that list the subjects of questions, by name. */
  graph(): Contents;
  askedSubjects(): Contents;
  /** The files that list the facts of a group of an edit, by the ending of their names. */
  factLists(facts: FactList, repeats: number): Contents;
  /** Two datasets have the same facts in the same tokens if these files agree, and so do the words that both have. */
  identity(): { readonly files: readonly Content[]; readonly words: ReadonlyMap<string, number> };
}

/** Numbered words come with all the metadata that Behemoth's scripts read. */
function numberedFiles(world: World, vocabulary: Vocabulary): LanguageFiles {
  return {
    tokenizer: () => ({
      'tokenizer.json': tokenizerContent(vocabulary),
      'tokenizer_config.json': tokenizerConfigContent(true),
    }),
    graph: () => ({
      'other_special_tokens.json': grammarWordsContent(vocabulary),
      'remappings_map.json': remappingsContent(vocabulary),
      'relationship_graph.txt': indexedGraphContent(world),
      'relationship_graph_tokenized.txt': tokenizedGraphContent(world, vocabulary, 'txt'),
      'relationship_graph_tokenized.pkl': tokenizedGraphContent(world, vocabulary, 'pkl'),
    }),
    askedSubjects: () => ({
      'subjects_with_questions.txt': askedSubjectsContent(world),
      'subjects_with_questions_tokenized.txt': askedSubjectsContent(world, vocabulary),
    }),
    factLists: (facts, repeats) => ({
      'relationship_graph_tokenized.txt': factListContent(vocabulary, facts, repeats, 'txt'),
      'relationship_graph_tokenized.pkl': factListContent(vocabulary, facts, repeats, 'pkl'),
    }),
    identity: () => ({ files: [tokenizedGraphContent(world, vocabulary, 'txt')], words: vocabulary.grammarWords }),
  };
}

/** Behemoth's scripts cannot write English, so the files that only they read are left out. */
function englishFiles(world: World, vocabulary: EnglishVocabulary): LanguageFiles {
  const tokenizer = englishTokenizerContent(vocabulary);
  return {
    tokenizer: () => ({ 'tokenizer.json': tokenizer, 'tokenizer_config.json': tokenizerConfigContent(false) }),
    graph: () => ({ 'relationship_graph.txt': indexedGraphContent(world) }),
    askedSubjects: () => ({ 'subjects_with_questions.txt': askedSubjectsContent(world) }),
    factLists: () => ({}),
    identity: () => ({ files: [indexedGraphContent(world), tokenizer], words: new Map() }),
  };
}

export function languageFilesOf(world: World): LanguageFiles {
  const { language } = world;
  return language.name === 'english'
    ? englishFiles(world, language.vocabulary)
    : numberedFiles(world, language.vocabulary);
}
