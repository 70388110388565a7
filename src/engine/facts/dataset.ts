import { Corpus } from './corpus';
import { type CorpusSize, sizeOf } from './corpus-size';
import { type ProbeSet, probeSetsOf } from './probes';
import type { FactsDesign } from './schema';
import { type World, worldOf } from './world';

/** The exact counts of what a bundle holds. The keys are those of its manifest. */
export type FactsTotals = Readonly<
  Record<'facts' | 'sentences' | 'questions' | 'tokens' | 'corpus_bytes' | 'shards' | 'probes' | 'vocab_size', number>
>;

export interface FactsDataset extends World {
  readonly corpus: Corpus;
  readonly corpusSize: CorpusSize;
  readonly probeSets: readonly ProbeSet[];
  readonly totals: FactsTotals;
}

/** Quick at any size: this generates nothing. */
export function factsDatasetOf(design: FactsDesign): FactsDataset {
  const world = worldOf(design);
  const { counts, vocabulary } = world;
  const corpus = new Corpus(world);
  const corpusSize = sizeOf(corpus);
  const probeSets = design.write_graph_only ? [] : probeSetsOf(world);
  const written = (count: number): number => (design.write_graph_only || design.validation_data_only ? 0 : count);
  const totals = {
    facts: counts.facts,
    sentences: written(counts.sentences),
    questions: written(counts.questions),
    tokens: written(corpusSize.tokens),
    corpus_bytes: written(corpusSize.bytes),
    shards: written(counts.shards),
    probes: probeSets.reduce((sum, { rows }) => sum + rows, 0),
    vocab_size: vocabulary.size,
  };
  return { ...world, corpus, corpusSize, probeSets, totals };
}
