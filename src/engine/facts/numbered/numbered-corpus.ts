/** The corpus in numbered words: the template of each sentence, and the exact size of them all. */
import { sumOf } from '../../arithmetic/sum';
import { streamOf } from '../../random/hash';
import { Sentences } from '../corpus/sentences';
import type { CorpusSize, CorpusWordings, Style } from '../language/language';
import type { StatedGraph } from '../stated-graph';
import { type Grammar, QUESTION_FORM, REVERSE_FORM } from './grammars';
import { NumberedPhrasing } from './numbered-phrasing';
import { SentenceForms } from './sentence-forms';
import { FILLER_GAP, type Pattern, type Template, templateOf } from './template';
import { textTemplatesOf } from './text-templates';
import { factWordsOf, spell, type Vocabulary } from './vocabulary';

interface UsedForm {
  readonly template: Template;
  readonly sentences: number;
}

/** The design fixes the number of sentences of each form and kind of fact, and all words of a kind are equally long. */
function sizeOfForms(stated: StatedGraph, vocabulary: Vocabulary, forms: readonly UsedForm[]): CorpusSize {
  const { counts, index } = stated;
  const wordBytes = 1 + vocabulary.digits;
  const tokensByRole = { subject: 0, relationship: 0, object: 0, nested: 0, grammar: 0 };
  let bytes = 0;
  for (const { template, sentences } of forms) {
    for (const entry of template) {
      if (entry < 0 && entry !== FILLER_GAP) continue;
      tokensByRole.grammar += sentences;
      bytes += sentences * (entry === FILLER_GAP ? wordBytes : spell(vocabulary, entry).length);
    }
  }

  const nestedQuestions = new Sentences(stated).nestedQuestions();
  const onTop = [counts.questions - nestedQuestions + counts.reversals, nestedQuestions, 0];
  const sentencesByKind = index.statements.sectionCounts.map((statements, kind) => statements + onTop[kind]);
  for (const [kind, { head, relationship, tail }] of factWordsOf(vocabulary).entries()) {
    for (const { role, tokensPerWord } of [head, relationship, tail]) {
      tokensByRole[role] += sentencesByKind[kind] * tokensPerWord;
      bytes += sentencesByKind[kind] * tokensPerWord * wordBytes;
    }
  }

  const lengths = forms.map(({ template }) => template.length);
  const secondTokens = factWordsOf(vocabulary)
    .filter((_, kind) => [counts.objectFacts, counts.subjectNestedFacts, counts.objectNestedFacts][kind] > 0)
    .map(({ head, relationship, tail }) => head.tokensPerWord + relationship.tokensPerWord + tail.tokensPerWord - 3);
  return {
    tokens: sumOf(Object.values(tokensByRole)),
    tokensByRole,
    shortest: Math.min(...lengths) + Math.min(...secondTokens),
    longest: Math.max(...lengths) + Math.max(...secondTokens),
    bytes,
  };
}

function cutAtObject(pattern: string): Pattern {
  const place = pattern.indexOf('{o}');
  return { prompt: pattern.slice(0, place), answer: pattern.slice(place) };
}

export function numberedCorpus(stated: StatedGraph, vocabulary: Vocabulary, grammar: Grammar): CorpusWordings {
  const { counts, design } = stated;
  const patterns = [
    ...grammar.forms.map(({ pattern, statements }) => ({ pattern: cutAtObject(pattern), sentences: statements })),
    { pattern: QUESTION_FORM, sentences: counts.questions },
    { pattern: REVERSE_FORM, sentences: counts.reversals },
  ];
  // The vocabulary may lack the words of a form that no sentence has.
  const formsIn = (style: Style): UsedForm[] =>
    patterns.map(({ pattern, sentences }) => ({
      sentences,
      template: sentences > 0 ? templateOf(vocabulary, pattern, style) : new Int32Array(),
    }));
  const asSentences = formsIn('sentence');
  const sentenceForms = new SentenceForms(stated, grammar);

  const [only, ...others] = asSentences.slice(0, grammar.forms.length).filter(({ sentences }) => sentences > 0);
  const isRepeated = others.length === 0 && !only.template.includes(FILLER_GAP) && counts.disputedFacts === 0;
  return {
    phrasing(style) {
      const templates = (style === 'sentence' ? asSentences : formsIn(style)).map(({ template }) => template);
      return new NumberedPhrasing(vocabulary, streamOf(design.seed, 'fillers'), templates, sentenceForms);
    },
    inversionOf(id) {
      const order = grammar.forms.at(sentenceForms.indexOf(id))?.order ?? 'sro';
      return order === 'sro' ? undefined : order.toUpperCase();
    },
    size: () =>
      sizeOfForms(
        stated,
        vocabulary,
        asSentences.filter(({ sentences }) => sentences > 0),
      ),
    hasPronouns: false,
    repeatedBytes: isRepeated
      ? Math.max(...textTemplatesOf(vocabulary, only.template).map(({ length }) => length))
      : undefined,
  };
}
