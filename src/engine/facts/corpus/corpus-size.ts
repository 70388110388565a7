/** The size of a corpus in tokens and bytes, worked out without generating it. */
import { sumOf } from '../../arithmetic/sum';
import { factWordsOf } from '../language/phrasing';
import { FILLER_GAP } from '../language/template';
import { type Role, spell } from '../language/vocabulary';
import type { Corpus } from './corpus';

export interface CorpusSize {
  readonly tokens: number;
  readonly tokensByRole: Readonly<Record<Role, number>>;
  /** The size of the corpus as text. */
  readonly bytes: number;
}

/**
 * The exact size of a corpus, without generating it. The number of sentences in each form and of each kind of fact is
 * fixed by the design, and all words of a kind are equally long.
 */
export function corpusSizeOf(corpus: Corpus): CorpusSize {
  const { counts, index, vocabulary } = corpus.world;
  const wordBytes = 1 + vocabulary.digits;
  const tokensByRole = { subject: 0, relationship: 0, object: 0, nested: 0, grammar: 0 };
  let bytes = 0;

  for (const { template, sentences } of corpus.forms) {
    for (const entry of template) {
      if (entry < 0 && entry !== FILLER_GAP) continue;
      tokensByRole.grammar += sentences;
      bytes += sentences * (entry === FILLER_GAP ? wordBytes : spell(vocabulary, entry).length);
    }
  }

  const nestedQuestions = corpus.sentences.nestedQuestions();
  const onTop = [counts.questions - nestedQuestions + counts.reversals, nestedQuestions, 0];
  const sentencesByKind = index.statements.sectionCounts.map((statements, kind) => statements + onTop[kind]);
  for (const [kind, { head, relationship, tail }] of factWordsOf(vocabulary).entries()) {
    for (const { role, tokensPerWord } of [head, relationship, tail]) {
      tokensByRole[role] += sentencesByKind[kind] * tokensPerWord;
      bytes += sentencesByKind[kind] * tokensPerWord * wordBytes;
    }
  }
  return { tokens: sumOf(Object.values(tokensByRole)), tokensByRole, bytes };
}

/** Bounds on the tokens of a sentence. */
export function lengthRange(corpus: Corpus): { shortest: number; longest: number } {
  const { counts, vocabulary } = corpus.world;
  const templates = corpus.forms.map(({ template }) => template.length);
  const secondTokens = factWordsOf(vocabulary)
    .filter((_, kind) => [counts.objectFacts, counts.subjectNestedFacts, counts.objectNestedFacts][kind] > 0)
    .map(({ head, relationship, tail }) => head.tokensPerWord + relationship.tokensPerWord + tail.tokensPerWord - 3);
  return {
    shortest: Math.min(...templates) + Math.min(...secondTokens),
    longest: Math.max(...templates) + Math.max(...secondTokens),
  };
}
