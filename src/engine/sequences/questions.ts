/** The research questions that group the presets of sequences, in the order in which they are listed. */
export const SEQUENCE_QUESTIONS = {
  recall: 'Can a model look things up in what it has read?',
  structure: 'Does it pick up planted structure?',
  steps: 'Can it reason in several steps?',
  state: 'Can it keep track of a state, or of nesting?',
  rule: 'Does it find the rule behind the rows?',
  latent: 'What does a latent variable decide?',
  own: 'What if I need plain rows, or my own?',
} as const;
