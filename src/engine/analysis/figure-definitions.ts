/** What each headline number means, by its ID. */
const DEFINITIONS: Readonly<Record<string, string>> = {
  size: 'All files of the bundle but its manifest, unpacked. A zip that is not compressed is about as large.',
  facts: 'Different things that the corpus states, such as the object that one subject has for one relationship.',
  stated_once:
    'Of the stated subject-object facts, the share with only one statement. Questions and reversals come on top.',
  sentences: 'The length of the corpus. Each sentence states one fact, and a fact can be stated many times.',
  tokens: 'What a model reads in one pass over the corpus, with the grammar and the end-of-text tokens.',
  vocab_size: 'The number of token IDs, which is the least vocabulary that a model needs.',
  information_bits:
    'What a model has to memorise: the entropy of the graph, less what correlations give away. It is not known for a table or an opened graph.',
  chance_accuracy: 'The share of answers that a guess gets right. Only what a model scores above this was learned.',
  best_shortcut:
    'The best score of a simple rule that does not solve the task. A model that scores about this may have found only that rule.',
  lowest_loss: 'The loss of a model that knows exactly how the rows are made. On average, none can do better.',
  num_train: 'The sequences that a model trains on. Those of the other splits are for testing it.',
  num_sequences: 'The rows that were read from the file.',
  train_tokens: 'What a model reads in one pass over the training rows, without padding.',
  num_tokens: 'The tokens of all rows, without padding that the file marks as such.',
  vocab_usage: 'How many different token IDs occur.',
  average_entropy:
    "How evenly a row uses its tokens, whatever their order: the entropy of a row's token frequencies, averaged over rows.",
  local_coherence: 'The share of tokens that equal the one before them, averaged over rows.',
  global_coherence: 'The share of a row that its commonest token takes, averaged over rows.',
  pattern_ratio: 'The share of rows that hold a repetition, an alternation, a progression or a reversal.',
  sequence_diversity: 'Different rows as a share of all rows. At 1, no row occurs twice.',
};

/** Chance and the best shortcut each have one definition for all splits. */
export function definitionOf(id: string): string | undefined {
  return DEFINITIONS[id.replace(/^(best_shortcut|chance_accuracy)_.*/, '$1')];
}
