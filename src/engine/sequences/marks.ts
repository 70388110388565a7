/**
 * The marks that say how the token at a position was made. The page colours samples by them, and an `answer` is scored.
 */
export const MARKS = [
  { name: 'random', tone: 'grammar' },
  { name: 'noise', tone: 'noise' },
  { name: 'repetition', tone: 'pattern' },
  { name: 'alternation', tone: 'theme' },
  { name: 'progression', tone: 'control' },
  { name: 'reversal', tone: 'mirror' },
  { name: 'theme', tone: 'theme' },
  { name: 'relation', tone: 'pattern' },
  { name: 'condition', tone: 'control' },
  { name: 'style', tone: 'theme' },
  { name: 'fixed', tone: 'control' },
  { name: 'position', tone: 'pattern' },
  { name: 'padding', tone: 'grammar' },
  { name: 'custom', tone: 'grammar' },
  { name: 'blank', tone: 'grammar' },
  { name: 'given', tone: 'pattern' },
  { name: 'marker', tone: 'violet' },
  { name: 'query', tone: 'control' },
  { name: 'answer', tone: 'theme' },
  { name: 'opening', tone: 'control' },
  { name: 'rule', tone: 'pattern' },
  { name: 'distractor', tone: 'mirror' },
  { name: 'trigger', tone: 'control' },
  { name: 'bigram', tone: 'grammar' },
] as const;

type MarkName = (typeof MARKS)[number]['name'];

export const MARK = Object.fromEntries(MARKS.map(({ name }, mark) => [name, mark])) as Record<MarkName, number>;
