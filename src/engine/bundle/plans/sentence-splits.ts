/** Presents a corpus of facts as splits of token rows, so that the formats of sequences can write it. */

import type { Corpus } from '../../facts/corpus/corpus';
import type { FactsDataset } from '../../facts/dataset';
import { END_OF_TEXT, PADDING } from '../../facts/language/language';
import { LIMITS } from '../../facts/settings/limits';
import type { TokenSplit } from '../../formats/rows/token-split';
import { Batch, type Batches, shardsFor } from '../../rows/batch';

const BATCH_ROWS = 4096;

async function* sentenceBatches(corpus: Corpus, from: number, to: number): Batches {
  const batch = new Batch(Math.min(BATCH_ROWS, to - from) * corpus.world.language.maxTokens);
  for (let first = from; first < to; first += BATCH_ROWS) {
    batch.clear(first);
    const count = corpus.fill(batch.tokens, first, Math.min(BATCH_ROWS, to - first));
    for (let place = 0; place < count; place++)
      if (batch.tokens[place] === END_OF_TEXT) batch.endRow(place + 1 - batch.tokenCount);
    yield batch;
  }
}

/** The corpus and the validation text as rows of tokens, one sentence in each. */
export function sentenceSplits({
  corpus,
  validation,
  corpusSize,
  counts,
  design,
  language,
}: FactsDataset): TokenSplit[] {
  const { shortest, longest } = corpusSize;
  const splitOf = (name: string, source: Corpus, rows: number): TokenSplit => ({
    name,
    rows,
    shards: shardsFor(rows, longest, LIMITS.shards),
    seed: design.seed,
    startToken: END_OF_TEXT,
    spell: language.spell,
    vocabSize: language.vocabSize,
    width: longest,
    padToken: PADDING,
    ragged: shortest < longest,
    labelled: false,
    padding: false,
    features: false,
    batches: (from, to) => sentenceBatches(source, from, to),
  });
  return [splitOf('train', corpus, counts.sentences), splitOf('val', validation, counts.validationSentences)];
}
