/** The entry point for facts: a design's corpus, probes and totals, none of which is generated until it is read. */
import { sumOf } from '../arithmetic/sum';
import { rowFormats } from '../settings/formats';
import { Corpus } from './corpus/corpus';
import { shuffledOrder } from './corpus/corpus-order';
import { type ProbeSet, probeSetsOf } from './corpus/probes';
import type { CorpusSize } from './language/language';
import type { FactsDesign } from './settings/schema';
import { type World, worldOf } from './world';

/**
 * The exact counts of what a bundle holds. The keys are those of its manifest. Where no arithmetic gives
 * `corpus_bytes`, it is 0 here, and the shards add their bytes to the manifest as they are written.
 */
export type FactsTotals = Readonly<
  Record<
    'facts' | 'sentences' | 'questions' | 'tokens' | 'corpus_bytes' | 'max_length' | 'shards' | 'probes' | 'vocab_size',
    number
  >
>;

export interface FactsDataset extends World {
  readonly corpus: Corpus;
  /** The same sentences in another order, whose first rows are the validation text. */
  readonly validation: Corpus;
  readonly corpusSize: CorpusSize;
  readonly probeSets: readonly ProbeSet[];
  readonly totals: FactsTotals;
}

export function holdsCorpus(formats: FactsDesign['formats']): boolean {
  return rowFormats(formats).length > 0 || formats.includes('chat');
}

/** Quick at any size: this generates nothing. */
export function factsDatasetOf(design: FactsDesign): FactsDataset {
  const world = worldOf(design);
  const { counts, language } = world;
  const corpus = new Corpus(world);
  const corpusSize = language.corpus.size();
  const probeSets = design.write_graph_only ? [] : probeSetsOf(world);
  const hasCorpus = !design.write_graph_only && !design.validation_data_only && holdsCorpus(design.formats);
  const written = (count: number): number => (hasCorpus ? count : 0);
  const hasText = design.formats.includes('text');
  const totals = {
    facts: counts.facts,
    sentences: written(counts.sentences),
    questions: written(counts.questions),
    tokens: written(corpusSize.tokens),
    corpus_bytes: hasText ? written(corpusSize.bytes ?? 0) : 0,
    max_length: corpusSize.longest,
    shards: hasText ? written(counts.shards) : 0,
    probes: sumOf(probeSets, ({ rows }) => rows),
    vocab_size: language.vocabSize,
  };
  return {
    ...world,
    corpus,
    validation: new Corpus(world, shuffledOrder(world, 'validation order')),
    corpusSize,
    probeSets,
    totals,
  };
}
