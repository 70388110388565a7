/** Warns when the validation text of a facts dataset is too small to fill one batch of LitGPT. */
import type { FactsDataset } from '../../facts/dataset';
import { canPretrain, tokensPerBatch } from '../../formats/tools/litgpt';
import { formatCount } from '../../settings/numbers';
import type { Issue } from '../measures/checks';

/** LitGPT gets no batch at all from a split that cannot fill one, and then fails without saying why. */
export function batchShortage(dataset: FactsDataset): Issue | undefined {
  const { counts, totals } = dataset;
  const validationTokens = (totals.tokens * counts.validationSentences) / counts.sentences;
  const needed = tokensPerBatch(dataset);
  if (!canPretrain(dataset) || validationTokens >= needed) return undefined;
  const split = counts.validationSentences === counts.sentences ? 'corpus' : 'validation text';
  return {
    check: 'no_batch',
    count: 0,
    message: `The ${split} is too small to give LitGPT a batch: ${formatCount(validationTokens)} of ${formatCount(needed)} tokens.`,
    advice: 'Raise repeats, or lower the batch size in pretrain.yaml.',
  };
}
