/** Presents a corpus of facts as splits of token rows, so that the formats of sequences can write it. */

import { lengthRange } from '../../facts/corpus/corpus-size';
import type { TokenRows } from '../../facts/corpus/rows';
import type { FactsDataset } from '../../facts/dataset';
import { MAX_SENTENCE_TOKENS } from '../../facts/language/phrasing';
import { END_OF_TEXT, PADDING, spell } from '../../facts/language/vocabulary';
import { LIMITS } from '../../facts/settings/limits';
import type { TokenSplit } from '../../formats/rows/token-split';
import { Batch, type Batches, shardsFor } from '../../rows/batch';

const BATCH_ROWS = 4096;

async function* sentenceBatches(rows: TokenRows, from: number, to: number): Batches {
  const batch = new Batch(BATCH_ROWS * MAX_SENTENCE_TOKENS);
  for (let first = from; first < to; first += BATCH_ROWS) {
    batch.clear(first);
    const count = rows.fill(batch.tokens, first, Math.min(BATCH_ROWS, to - first));
    for (let place = 0; place < count; place++)
      if (batch.tokens[place] === END_OF_TEXT) batch.endRow(place + 1 - batch.tokenCount);
    yield batch;
  }
}

/** The corpus and the validation text as rows of tokens, one sentence in each. */
export function sentenceSplits({ corpus, validation, counts, design, vocabulary }: FactsDataset): TokenSplit[] {
  const { shortest, longest } = lengthRange(corpus);
  const splitOf = (name: string, source: TokenRows, rows: number): TokenSplit => ({
    name,
    rows,
    shards: shardsFor(rows, longest, LIMITS.shards),
    seed: design.seed,
    startToken: END_OF_TEXT,
    spell: (token) => spell(vocabulary, token),
    vocabSize: vocabulary.size,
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
