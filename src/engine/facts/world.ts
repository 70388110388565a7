/** Puts together a design's graph, its corpus plan and its language, from which all its files are written. */
import { type AnyLanguage, LANGUAGES } from './language/languages';
import type { FactsDesign } from './settings/schema';
import { type StatedGraph, statedGraphOf } from './stated-graph';

/** What a design says is true, and the language that it is said in. The corpus and the probes are both read off it. */
export interface World extends StatedGraph {
  readonly language: AnyLanguage;
}

export function worldOf(design: FactsDesign): World {
  const stated = statedGraphOf(design);
  return { ...stated, language: LANGUAGES[design.language].create(stated) };
}
