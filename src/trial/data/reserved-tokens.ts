/** The end and padding tokens that a trial adds to the vocabulary of a design of sequences. */
import type { ReservedTokens } from '../../engine/formats/facts/tokenizer';
import type { SequencesDesign } from '../../engine/sequences/schema';

/**
 * Other tools need an end token and a padding token, and would drop or mask a token of the data that was named so. The
 * plain model therefore has two tokens past the design's, and learns never to give them. Rows added after training
 * would take probability from the real tokens. Those tools cannot load a Free Transformer, so it has none.
 */
export function reservedTokensOf({ vocab_size, trial }: SequencesDesign): ReservedTokens | undefined {
  return trial.model === 'transformer' ? { eos: vocab_size, pad: vocab_size + 1 } : undefined;
}

/** The number of tokens in the model's embedding. */
export function modelVocabSize(design: SequencesDesign): number {
  return design.vocab_size + Object.keys(reservedTokensOf(design) ?? {}).length;
}
