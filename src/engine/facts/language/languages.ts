/** The languages that a design can choose, and what can be asked of each before a dataset is made. */
import type { Problem } from '../../settings/problem';
import { type EnglishLanguage, englishLanguage } from '../english/english-language';
import { englishProblems, englishWarnings } from '../english/english-rules';
import { englishVocabularyBound } from '../english/english-vocabulary';
import { type NumberedLanguage, numberedLanguage } from '../numbered/numbered-language';
import { vocabularyOf } from '../numbered/vocabulary';
import type { FactsDesign } from '../settings/schema';
import type { StatedGraph } from '../stated-graph';

export type AnyLanguage = NumberedLanguage | EnglishLanguage;

interface LanguageKind {
  create(stated: StatedGraph): AnyLanguage;
  /** The vocabulary has no more tokens than this. It is quick at any size. */
  vocabularyBound(design: FactsDesign): number;
  problems(design: FactsDesign): Iterable<Problem>;
  warnings(design: FactsDesign): Iterable<Problem>;
}

export const LANGUAGES: Record<FactsDesign['language'], LanguageKind> = {
  numbered: {
    create: numberedLanguage,
    vocabularyBound: (design) => vocabularyOf(design).size,
    problems: () => [],
    warnings: () => [],
  },
  english: {
    create: englishLanguage,
    vocabularyBound: englishVocabularyBound,
    problems: englishProblems,
    warnings: englishWarnings,
  },
};
