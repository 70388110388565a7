/** The language of numbered words, in which a word is spelled as its token ID: `SS 0019 0393 0394 RR 0309 …`. */
import type { Form, Forms, Language, StatementForm, TokenRange } from '../language/language';
import type { StatedGraph } from '../stated-graph';
import {
  type Grammar,
  grammarOf,
  isStated,
  NEW_QUESTION_FORM,
  type ProbeForm,
  QUESTION_FORM,
  REVERSE_FORM,
  type StatementProbe,
} from './grammars';
import { numberedCorpus } from './numbered-corpus';
import { NumberedPhrasing } from './numbered-phrasing';
import { templateOf } from './template';
import { roleOf, spell, type Vocabulary, vocabularyOf } from './vocabulary';

const MAX_TOKENS = 32;
/** A token has up to 8 bytes. The rest is for the longer one that ends a sentence, and a text template's padding. */
const MAX_BYTES = 8 * MAX_TOKENS + 32;

export interface NumberedLanguage extends Language {
  readonly name: 'numbered';
  readonly vocabulary: Vocabulary;
}

function formsOfGrammar(vocabulary: Vocabulary, grammar: Grammar): Forms {
  const formOf = (probe: ProbeForm): Form => ({
    name: probe.name,
    key: probe.prompt,
    isQuestion: probe === QUESTION_FORM || probe === NEW_QUESTION_FORM,
    isRandom: probe.prompt.includes('?'),
    phrasing: (style, fillers) => new NumberedPhrasing(vocabulary, fillers, [templateOf(vocabulary, probe, style)]),
  });
  const statementOf = (probe: StatementProbe): StatementForm => ({
    ...formOf(probe),
    family: probe.order,
    manner: probe.order === 'sro' ? '' : `, in ${probe.order.toUpperCase()} order`,
    isStated: isStated(grammar, probe.order),
  });
  const probes = grammar.probeForms.map(statementOf);
  // Edits keep to word orders that the corpus has: the plainest form, and the last one for a contrast.
  const [plain = probes[0], ...others] = probes.filter((form) => form.isStated);
  return {
    probes,
    wordingProbes: [],
    plain: { ...plain, name: plain.family },
    otherStatements: others.slice(-1),
    stated: () =>
      grammar.forms
        .filter(({ statements }) => statements > 0)
        .map(({ pattern }) => pattern.slice(0, pattern.indexOf('{o}')))
        .filter((prompt) => prompt.includes('{s}') && prompt.includes('{r}'))
        .map((prompt) => formOf({ name: 'stated', prompt, answer: '{o}' })),
    question: formOf(QUESTION_FORM),
    newQuestion: formOf(NEW_QUESTION_FORM),
    reverse: formOf(REVERSE_FORM),
  };
}

function rangesOf(vocabulary: Vocabulary): TokenRange[] {
  const { subjects, relationships, objects, subjectNestedRelationships, nestedObjects, size } = vocabulary;
  const ranges: TokenRange[] = [
    { name: 'Markers', start: 0, end: subjects.start, role: 'grammar' },
    { name: 'Subjects', start: subjects.start, end: subjects.end, role: 'subject' },
    { name: 'Relationships', start: relationships.start, end: relationships.end, role: 'relationship' },
    { name: 'Objects', start: objects.start, end: objects.end, role: 'object' },
    { name: 'Nested rel.', start: subjectNestedRelationships.start, end: nestedObjects.start, role: 'relationship' },
    { name: 'Nested objects', start: nestedObjects.start, end: nestedObjects.end, role: 'nested' },
    { name: 'Fillers', start: nestedObjects.end, end: size, role: 'grammar' },
  ];
  return ranges.filter(({ start, end }) => end > start);
}

export function numberedLanguage(stated: StatedGraph): NumberedLanguage {
  const vocabulary = vocabularyOf(stated.design);
  const grammar = grammarOf(stated.design, stated.counts.statements);
  const { tokensPerWord } = vocabulary.subjects;
  const spelled = (token: number): string => spell(vocabulary, token);
  return {
    name: 'numbered',
    vocabulary,
    vocabSize: vocabulary.size,
    tokenRanges: rangesOf(vocabulary),
    maxTokens: MAX_TOKENS,
    maxBytes: MAX_BYTES,
    tokensPerSubject: tokensPerWord,
    tokensToTellSubjects: tokensPerWord === 1 ? 1 : 2,
    spell: spelled,
    roleOf: (token) => roleOf(vocabulary, token),
    isNatural: false,
    prose: {
      language: 'in an artificial language',
      wording: `in the \`${stated.design.phrase_creator}\` grammar`,
      tokens: 'Each number is one token, whose ID is that number.',
    },
    forms: formsOfGrammar(vocabulary, grammar),
    corpus: numberedCorpus(stated, vocabulary, grammar),
    markOf: (relationship) => `RR${vocabulary.relationships.tokensOf(relationship).map(spelled).join('')}`,
  };
}
